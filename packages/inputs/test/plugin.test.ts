import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, expect, test } from "vitest";
import { nodeHost } from "../src/node/index.js";
import { loadPlugin } from "../src/plugin.js";

const directory = mkdtempSync(join(tmpdir(), "ks plugins "));
afterAll(() => rmSync(directory, { recursive: true }));
for (const [name, source] of Object.entries({
  "rate.ts": "export enum Rate { Low = 2, High = 5 }",
  "typed.ts": `import type { Absent } from "not-installed";
    import { Rate } from "./rate.js";
    const rate: Absent = await Promise.resolve(Rate.High);
    export default { name: "typed", rate };`,
  "broken.ts": "const fine = 1;\nexport default { name: ;",
  "make.mjs": `export default (...values) => ({ name: "echo", values });
    export const later = async (a, b = 7) => ({ name: "later", values: [a, b] });
    export const fussy = (a) => { throw new Error("Too small: " + a + "."); };
    export const nothing = () => 3;
    export const plain = { name: "plain" };`,
})) {
  writeFileSync(join(directory, name), source);
}
const load = (text) => loadPlugin(text, nodeHost({ directory }));

test("loads TypeScript with its own imports", async () => {
  expect(await load("typed.ts")).toEqual({ name: "typed", rate: 5 });
}, 30_000);

test.each([
  ["make.mjs", []],
  ["make.mjs#default:-1.5, north,1e3", [-1.5, "north", 1000]],
  ["make.mjs#default:pi/2,180°,50Hz", [Math.PI / 2, Math.PI, 100 * Math.PI]],
  ["make.mjs#default:'007',#f00,a:b,,0x10", ["007", "#f00", "a:b", undefined, "0x10"]],
  ["make.mjs#later:1", [1, 7]],
])("calls %s", async (text, values) => {
  expect((await load(text)).values).toEqual(values);
});

test.each([
  ["broken.ts", /did not load: .*broken\.ts:2:/],
  ["make.mjs#later", /takes 1 and was given 0 .* make\.mjs#later:A,B/],
  ["make.mjs#later:,2", /takes 1 and was given 0/],
  ["make.mjs#fussy:2", /failed in fussy\(2\): Too small: 2\. Check/],
  ["make.mjs#nothing", /no object with a name from nothing\(\)/],
  ["make.mjs#plain:1", /takes no arguments/],
  ["typed.ts#constructor:1", /has no export "constructor"/],
  ["absent.ts#f:1", /is not there/],
])("refuses %s", async (text, message) => {
  await expect(load(text)).rejects.toMatchObject({
    code: "bad-plugin",
    message: expect.stringMatching(message),
  });
});

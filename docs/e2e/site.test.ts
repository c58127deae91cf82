import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { loadCommands } from "../scripts/commands.js";
import { BUILT } from "./server.js";
import { expectVerdict, overflow, PHONE, site, visit } from "./visit.js";

const PAGES = readdirSync(BUILT, { recursive: true }).filter(
  (path) => path.endsWith(".html") && path !== "404.html",
);
if (!PAGES.includes("playground.html")) throw new Error(`The site is not built in ${BUILT}.`);
const htmlOf = (path) => readFileSync(join(BUILT, path), "utf8");

test("the home page runs its example, shows the equation and leads to the playground", async () => {
  const page = await visit("");
  await expectVerdict(page, "Target reached");
  await page.getByRole("radio", { name: "No tuning" }).check();
  await expectVerdict(page, /off the target/);
  await page.locator('mjx-container[display="true"] > svg').waitFor();
  await page.getByRole("link", { name: "Open the playground" }).click();
  await page.getByRole("heading", { name: "Playground" }).waitFor();
  await expectVerdict(page, "Target reached");
  await page.getByRole("link", { name: "Commands" }).click();
  await expect.poll(() => page.workers().length).toBe(0);
});

test("search finds a function of the API", async () => {
  const page = await visit("reference/commands.html");
  const box = page.getByRole("searchbox");
  // The button does nothing until the page has come to life.
  await page.waitForFunction(() => document.querySelector("#app").__vue_app__);
  await page.getByRole("button", { name: "Search" }).click();
  await box.fill("tuneExact");
  await page.locator('.VPLocalSearchBox a[href$="#tuneexact"]').first().click();
  await page.getByRole("heading", { name: /^tuneExact/ }).waitFor();
});

test("the command reference has every flag of every command", async () => {
  const page = await visit("reference/commands.html");
  const sections = (await page.locator("main").innerText()).split(/^(?=ks \w+\s*\u200b?$)/m);
  for (const { name, groups } of await loadCommands()) {
    const section = sections.find(
      (text) => text.includes(`ks ${name} `) && text.startsWith(`ks ${name}`),
    );
    for (const { long } of groups.flatMap(({ options }) => options))
      expect(section).toContain(long);
  }
});

test("every page loads by itself, fits a phone, and has its mathematics rendered", async () => {
  const page = await visit("", { ...PHONE, reducedMotion: "reduce" });
  const faults = [];
  for (const path of PAGES) {
    await page.goto(site + path);
    await page.waitForFunction(() => document.querySelector("#app").__vue_app__);
    if ((await overflow(page)) > 0) faults.push(`${path} is too wide`);
    if (/data-mjx-error|data-mml-node="merror"/.test(htmlOf(path)))
      faults.push(`${path} has bad TeX`);
  }
  expect(faults).toEqual([]);
});

test("every link to a heading finds it", () => {
  const TO_HEADING = /<a [^>]*href="([^":]*#[^"]+)"/g;
  expect(htmlOf("contributing.html").match(TO_HEADING).length).toBeGreaterThan(3);
  const dead = PAGES.flatMap((path) =>
    [...htmlOf(path).matchAll(TO_HEADING)]
      .map(([, href]) => new URL(href, site + path))
      .filter(({ pathname, hash }) => {
        const linked = pathname
          .slice(new URL(site).pathname.length)
          .replace(/(^|\/)$/, "$1index.html");
        const isScene = linked === "playground.html";
        return !isScene && !htmlOf(linked).includes(`id="${decodeURIComponent(hash.slice(1))}"`);
      })
      .map(({ pathname, hash }) => `${path} → ${pathname}${hash}`),
  );
  expect(dead).toEqual([]);
});

import { expect, it } from "vitest";
import { near, workspace } from "./ks.js";

const { ks, json, read } = workspace({ "pair.txt": "a <b> 2\n" });

it.each(["exact", "linear"])("lists the modes of a ring by the %s method", (method) => {
  const { modes, stability } = json(`predict ring:6 --method ${method} --inertia 2 --modes 3`);
  // 2 λ² + λ + μ = 0 for the ring's μ = 1, 1 and 3.
  const frequencies = [1, 1, 3].map((mu) => Math.sqrt(8 * mu - 1) / 4);
  expect(modes).toMatchObject(
    frequencies.map((frequency) => ({ growthRate: near(-0.25), frequency: near(frequency) })),
  );
  expect(stability).toMatchObject({
    growthRate: modes[0].growthRate,
    frequency: modes[0].frequency,
  });
});

it("shows them on the screen, in the figure and in the report", () => {
  const { status, stdout, stderr } = ks(
    "predict pair.txt --inertia 1 --modes 9 --plot m.svg --report m.html",
  );
  expect(status).toBe(0);
  expect(stdout).toMatch(/1 +-0\.50* +1\.93649 +0\.250* +a \(1\), <b> \(1\)/);
  expect(stderr).toContain("--modes asks for 9, and this state has only 2.");
  expect(read("m.svg")).toContain("Growth rate");
  expect(read("m.html")).toContain("a (1), &lt;b&gt; (1)");
});

it("refuses the figure without the list, and a count that is none", () => {
  expect(ks("predict ring:6 --plot m.svg --figure modes")).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("Add --modes"),
  });
  expect(ks("predict ring:6 --modes 0").status).toBe(2);
});

import { expect, test } from "vitest";
import { differences } from "../../apps/tooling/releases/differences.js";
import { RELEASES } from "../../apps/tooling/releases/pinned.js";
import { readLink } from "../playground/link.js";
import { answerTo, file } from "./scenes.js";

test.each(RELEASES)(
  "a link of $version opens whole, and gives that release's lags",
  async (release) => {
    const { fragment, scene } = release.json("link.json");
    const fields = Object.entries(scene).map(([key, value]) => [
      key,
      value.file ? file(value.file, release.read(`files/${value.file}`)) : value,
    ]);
    const opened = await readLink(fragment);
    expect(opened).toMatchObject(Object.fromEntries(fields));

    const { lags, cost } = release.json("results/tune-exact.json");
    const { tuning } = await answerTo(opened);
    expect(differences({ lags, cost }, { lags: [...tuning.lags], cost: tuning.cost })).toEqual([]);
  },
);

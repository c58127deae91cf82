import { normalRandom, seededRandom } from "@ks/linalg";
import { describe, expect, it } from "vitest";
import { loadSystem } from "../src/index.js";
import { measureSignals } from "../src/signals/index.js";

const TURN = 2 * Math.PI;
const PHASES = [0, 0.8, -2.5, 3];
const ALPHA = { sampling: 100, band: [8, 12] };

const record = (length, signal) => Array.from({ length }, (_, k) => signal(k / 100));
const tones = (length, extra = (_t, _i) => 0) =>
  PHASES.map((phase, i) => record(length, (t) => Math.cos(TURN * 10.13 * t + phase) + extra(t, i)));
const within = (expected, tolerance) =>
  expected.map((value) => expect.closeTo(value, -Math.log10(2 * tolerance)));

describe("measureSignals", () => {
  it.each([997, 1024, 1025, 3000])("finds known phases and frequencies in %i samples", (length) => {
    const { phases, frequencies, coherence, notes } = measureSignals(tones(length), ALPHA);
    expect([...phases]).toEqual(within(PHASES, 0.003));
    expect([...frequencies]).toEqual(within(Array(4).fill(TURN * 10.13), 0.02));
    expect([coherence, notes]).toEqual([expect.closeTo(1, 3), []]);
  });

  it.each([
    ["an offset and a trend", (t, i) => 1e4 + 300 * (i - 1.5) * t, 0.003],
    ["a curved drift", (t, i) => 3 * (i - 1.5) * (t - 4) ** 2, 0.003],
    ["other rhythms", (t, i) => 5 * Math.sin(TURN * 1.3 * t + i) + Math.sin(TURN * 30 * t), 0.01],
  ])("is not misled by %s", (_, extra, tolerance) => {
    expect([...measureSignals(tones(1001, extra), ALPHA).phases]).toEqual(
      within(PHASES, tolerance),
    );
  });

  it("does not depend on the unit of a channel", () => {
    const scaled = tones(500).map((channel, i) => channel.map((x) => x * 1e150 ** (i - 2)));
    const { phases } = measureSignals(tones(500), ALPHA);
    expect([...measureSignals(scaled, ALPHA).phases]).toEqual(within([...phases], 1e-9));
  });

  // From SciPy 1.17: detrend, filtfilt with butter(2), hilbert and eigh, less the same ends.
  it("agrees with SciPy on wandering phases", () => {
    const channels = [0, 1, 2, 3, 4].map((i) =>
      record(6007, (t) => {
        const rhythm = Math.cos(TURN * 10 * t + 0.7 * i + 0.9 * Math.sin((0.5 + 0.37 * i) * t));
        const others = 0.6 * Math.sin(TURN * (8.6 + 0.71 * i) * t) + Math.sin(TURN * 13.5 * t + i);
        return rhythm + others + 0.05 * i * t;
      }),
    );
    const { phases, frequencies, coherence } = measureSignals(channels, ALPHA);
    expect([...phases]).toEqual(within([0, 0.70561, 1.34946, 2.0897, 2.78276], 0.002));
    expect([...frequencies]).toEqual(within([62.8145, 62.8464, 62.8129, 62.8468, 62.82], 0.002));
    expect(coherence).toBeCloseTo(0.63109, 3);
  });

  it("warns of unlocked channels, even of two", () => {
    const apart = [9, 11].map((rate) => record(2000, (t) => Math.sin(TURN * rate * t)));
    const { coherence, frequencies, noteCodes } = measureSignals(apart, ALPHA);
    expect([coherence, noteCodes]).toEqual([expect.closeTo(0.5, 1), ["weak-pattern"]]);
    expect([...frequencies]).toEqual(within([TURN * 9, TURN * 11], 0.01));
    const normal = normalRandom(seededRandom(1, "noise"));
    const noise = Array.from({ length: 60 }, () => record(3000, normal));
    expect(measureSignals(noise, ALPHA).noteCodes).toEqual(["weak-pattern"]);
  });

  it("names a channel that drifts against the rest, or lies outside the band", () => {
    const channels = [...tones(2000), record(2000, (t) => Math.sin(TURN * 14 * t))];
    const { notes, noteCodes, locking } = measureSignals(channels, ALPHA);
    expect(noteCodes).toEqual(["outside-band", "loose-channels"]);
    for (const text of notes) expect(text).toMatch(/ (of|for) "4"[ ,]/);
    expect([...locking]).toEqual(within([0.75, 0.75, 0.75, 0.75, 0], 0.02));
  });

  it("notes a short record", () => {
    expect(measureSignals(tones(100), ALPHA).noteCodes).toEqual(["short-record"]);
  });

  it.each([
    [tones(74), {}, /74 samples.*at least 75/],
    [tones(500), { band: [8, 50] }, /Nyquist/],
    [tones(500), { band: [12, 8] }, /the lower first/],
    [tones(500), { band: [0, 8] }, /above 0/],
    [tones(500), { band: undefined }, /two frequencies/],
    [tones(500), { sampling: -1 }, /`sampling` is -1/],
    [[...tones(500), [1, 2]], {}, /"4" has 2 samples/],
    [[], {}, /list of channels/],
    [[...tones(500), record(500, () => 7), record(500, (t) => 0.3 * t)], {}, /flat.*"4" and "5"/],
    [[...tones(500), tones(500)[0].with(9, NaN)], {}, /missing or not finite in "4"/],
  ])("refuses, case %#", (channels, changes, pattern) => {
    expect(() => measureSignals(channels, { ...ALPHA, ...changes })).toThrow(pattern);
  });
});

describe("signals:FILE", () => {
  const table = (head, channels) =>
    [head, ...channels[0].map((_, k) => [k / 100, ...channels.map((own) => own[k])])].join("\n");
  const files = {
    "net.csv": "source,target\na,b\nb,c\nc,d\nd,a\n",
    "eeg.csv": table("t,d,c,b,a", tones(1000).reverse()),
    "dead.csv": table("t,a,b,c,d", tones(1000).with(2, Array(1000).fill(0))),
    "three.csv": table("t,a,b,d", tones(1000).toSpliced(2, 1)),
  };
  const host = { exists: (path) => path in files, read: async (path) => Buffer.from(files[path]) };
  const load = (words) => loadSystem({ network: "net.csv", directed: false, ...words }, { host });
  const both = (file) => ({ ...ALPHA, target: `signals:${file}`, frequencies: `signals:${file}` });

  it.each([ALPHA, { sampling: "1/0.01", band: "8,12" }, { sampling: "100Hz", band: ["8Hz", 12] }])(
    "gives the target and the frequencies with %j",
    async (words) => {
      const { system, target, coherence, noteCodes } = await load({ ...both("eeg.csv"), ...words });
      expect([...target]).toEqual(within(PHASES, 0.003));
      expect([...system.frequencies]).toEqual(within(Array(4).fill(TURN * 10.13), 0.02));
      expect([coherence, noteCodes]).toEqual([expect.closeTo(1, 3), ["coherence"]]);
    },
  );

  it.each(["dead.csv", "three.csv"])(
    "names the channel that %s lacks, and can do without",
    async (file) => {
      await expect(load(both(file))).rejects.toThrow(/"c".*`without`/);
      const { target } = await load({ ...both(file), without: ["c"] });
      expect([...target]).toEqual(within(PHASES.toSpliced(2, 1), 0.003));
    },
  );

  it.each([
    [{ target: "eeg.csv" }, /write signals:eeg.csv/],
    [{ frequencies: "eeg.csv" }, /write signals:eeg.csv/],
    [{ lags: "signals:eeg.csv" }, /only a target or frequencies/],
    [{ target: "signals:eeg.csv" }, /`sampling`.*\(100 by the file's times\), and `band`/],
    [{ ...both("eeg.csv"), sampling: "10ms" }, /`sampling` holds "10ms"/],
    [{ ...both("eeg.csv"), band: "8" }, /two frequencies/],
    [both("none.csv"), /no file "none.csv"/],
  ])("refuses %j", async (words, pattern) => {
    await expect(load(words)).rejects.toThrow(pattern);
  });

  it("notes words without signals, and a rate that the times contradict", async () => {
    expect((await load(ALPHA)).noteCodes).toEqual(["unused-sampling"]);
    expect((await load({ ...both("eeg.csv"), sampling: 90 })).noteCodes).toContain(
      "other-sampling",
    );
  });
});

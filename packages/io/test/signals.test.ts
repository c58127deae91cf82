import { describe, expect, it } from "vitest";
import { readSignals } from "../src/index.js";
import { fixture, fixtures, refused } from "./helpers.js";

const NAMES = ["Fz", "Cz", "Pz"];
const NUMBERS = ["0", "1", "2"];
const SAMPLES = [...Array(12).keys()];
const CHANNELS = [1, 2, 3].map((size) => SAMPLES.map((k) => size * Math.sin(k)));
const [A, B, C] = CHANNELS;
const TIMES = SAMPLES.map((k) => k / 4);
const STAMPS = SAMPLES.map((k) => `2024-05-01 10:00:${10 + k}`);

const across = (rows, separator = ",") => rows.map((row) => row.join(separator)).join("\n");
/** A table with these columns, below these lines. */
const down = (head, columns, separator = ",") =>
  head +
  across(
    SAMPLES.map((k) => columns.map((column) => column[k])),
    separator,
  );

function expectChannels({ channels }, expected = CHANNELS) {
  const near = (channel) => channel?.map((value) => expect.closeTo(value, 6)) ?? null;
  expect(channels.map((channel) => channel && [...channel])).toEqual(expected.map(near));
}

describe("a recording", () => {
  it.each(fixtures("signals"))("is read from %s", async (name) => {
    expectChannels(await readSignals(fixture(`signals/${name}`), { labels: NAMES }));
  });

  it.each([
    ["bare columns", down("", CHANNELS)],
    ["bare rows", across(CHANNELS, " ")],
    ["times and bare columns", down("", [TIMES, A, B, C], "\t")],
    ["times and bare rows", across([TIMES, A, B, C])],
    ["times that jitter", down("", [TIMES.map((t) => t + Math.sin(9 * t) / 99), A, B, C])],
    ["names in another order", down("Pz,Fz,Cz\n", [C, A, B])],
    ["names in capitals", down("PZ,FZ,CZ\n", [C, A, B])],
    ["a footer", `${down("Pz,Fz,Cz\n", [C, A, B])}\nEnd of export`],
    ["named times", down("Time (s),Pz,Fz,Cz\n", [TIMES, C, A, B])],
    ["times last", down("Pz,Fz,Cz,t\n", [C, A, B, TIMES])],
    ["an index and times", down(",time,Pz,Fz,Cz\n", [SAMPLES, TIMES, C, A, B])],
    ["R's row names", down('"Pz" "Fz" "Cz"\n', [SAMPLES.map((k) => `"${k + 1}"`), C, A, B], " ")],
    ["time stamps", down("when,Pz,Fz,Cz\n", [STAMPS, C, A, B])],
    ["a header in a comment", down("# t Pz Fz Cz\n", [TIMES, C, A, B], " ")],
    ["a title and units", down("Subject 4\n\nt,Pz,Fz,Cz\ns,µV,µV,µV\n", [TIMES, C, A, B])],
    ["decimal commas", down("t;Pz;Fz;Cz\n", [TIMES, C, A, B], ";").replaceAll(".", ",")],
    ["spare channels", down("Pz,EOG,Fz,Cz,event\n", [C, B, A, B, ["start"]])],
    ["counted names", down("ch1,ch2,ch3\n", CHANNELS)],
    ["the header of pandas", down(",0,1,2\n", [SAMPLES, A, B, C])],
    [
      "named rows",
      across([
        ["Pz", ...C],
        ["Fz", ...A],
        ["Cz", ...B],
      ]),
    ],
    [
      "named rows below times",
      across([
        ["", ...TIMES],
        ["Pz", ...C],
        ["Fz", ...A],
        ["Cz", ...B],
      ]),
    ],
    [
      "named rows below names",
      across([
        ["roi", ...SAMPLES.map((k) => `t${k}`)],
        ["Pz", ...C],
        ["Fz", ...A],
        ["Cz", ...B],
      ]),
    ],
  ])("is read from %s", async (_, text) => {
    expectChannels(await readSignals(text, { labels: NAMES }));
  });

  it.each([
    ["a header of numbers", down("0,1,2\n", CHANNELS)],
    ["numbers from 1", down("1,2,3\n", CHANNELS)],
    ["numbers beside times", down("time,2,0,1\n", [TIMES, C, A, B])],
    ["numbers beside an index", down(",2,0,1\n", [SAMPLES, C, A, B])],
    ["numbers beside time stamps", down("when,2,0,1\n", [STAMPS, C, A, B])],
    [
      "numbered rows",
      across([
        ["", ...SAMPLES],
        [0, ...A],
        [1, ...B],
        [2, ...C],
      ]),
    ],
    ["names that the network lacks", down("Fz,Cz,Pz\n", CHANNELS)],
  ])("is read for numbered nodes from %s", async (_, text) => {
    expectChannels(await readSignals(text, { labels: NUMBERS }));
  });

  it("takes the first samples of a cosine and a sine for no names", async () => {
    const pair = [SAMPLES.map(Math.cos), A];
    expectChannels(await readSignals(down("", pair), { labels: ["0", "1"] }), pair);
  });

  it("keeps a channel that is called t, or that only rises", async () => {
    const rising = SAMPLES.map((k) => k + Math.sin(k) / 4);
    const text = down("t,b,c\n", [rising, B, C]);
    expectChannels(await readSignals(text, { labels: ["c", "t", "b"] }), [C, rising, B]);
    expectChannels(await readSignals(down("", [B, rising, C]), { labels: NAMES }), [B, rising, C]);
  });

  it("may lack optional nodes, and has NaN for a gap", async () => {
    const options = { labels: NAMES, optional: ["Cz"] };
    expectChannels(await readSignals(down("Pz,Fz\n", [C, A]), options), [A, null, C]);
    expectChannels(await readSignals(down("", [A, C]), options), [A, null, C]);
    const { channels } = await readSignals(down("Fz,Cz,Pz\n", [A, B.with(3, "n/a"), []]), options);
    expect(channels.map((channel) => channel.filter(Number.isNaN).length)).toEqual([0, 1, 12]);
  });

  it("gives the step of its times, and notes one lost sample", async () => {
    const read = (times) => readSignals(down("t,Fz,Cz,Pz\n", [times, A, B, C]), { labels: NAMES });
    expect(await read(TIMES)).toMatchObject({ times: { name: "t", step: 0.25 }, notes: [] });
    const rounded = SAMPLES.map((k) => (k * 0.0039).toFixed(3));
    expect((await read(rounded)).notes).toEqual([]);
    expect((await read(TIMES.map((t) => (t > 1 ? t + 0.25 : t)))).noteCodes).toEqual([
      "uneven-times",
    ]);
  });

  it.each([
    [down("Fz,Oz,Pz\n", CHANNELS), "missing-value", /no channel for "Cz", and no node for "Oz"/],
    [down("t,Fz,Pz\n", [TIMES, A, C]), "missing-value", /no channel for "Cz"/],
    [down("x,y,z\n", CHANNELS), "missing-value", /no node for "x", "y" and "z"/],
    [down("Fz,Cz,Pz,Fz\n", [A, B, C, A]), "repeated-label", /"Fz"/],
    [down("", [A, B]), "wrong-length", /12 rows and 2 columns/],
    [down("", [TIMES, A, B]), "wrong-length", /3 nodes/],
    [across([A, C, B].map((channel) => channel.slice(1, 4))), "ambiguous-format", /either/],
    [down("", [A, B.with(4, "high"), C]), "bad-value", /Line 5.*"high"/],
    [down("", [A, B.with(4, ""), C], " "), "ragged-table", /Line 5.*NaN/],
    [down("", [TIMES.map((t) => (t > 1 ? t + 9 : t)), A, B, C]), "uneven-times", /after 1,/],
    [`${down("t,Fz,Cz,Pz\n", [TIMES, A, B, C])}\nTotal,1.5,2,3`, "bad-value", /"Total"/],
    [`${down("", CHANNELS)}\nTrial 2\n${down("", CHANNELS)}`, "bad-value", /Line 13.*unbroken/],
    ["a,b\nc,d\n", "no-candidate", /no rows of numbers/],
    ["[[1, 2], [3, 4]]", "wrong-format", /json/],
  ])("is refused, case %#", async (text, code, pattern) => {
    await refused(readSignals(text, { labels: NAMES }), code, pattern);
  });

  it("needs names where the nodes have no order", async () => {
    const options = { labels: NAMES, ordered: false };
    await refused(readSignals(down("", CHANNELS), options), "unordered-nodes");
    expectChannels(await readSignals(down("Fz,Cz,Pz\n", CHANNELS), options));
  });
});

import { describe, expect, test } from "vitest";
import { readMachines, readNetwork, readPowerCase } from "../src/index.js";

const refused = (promise: Promise<unknown>, code: string, pattern: RegExp) =>
  expect(promise).rejects.toMatchObject({ code, message: expect.stringMatching(pattern) });

describe("a MATPOWER case", () => {
  const plain = `mpc.baseMVA = 100;
mpc.bus = [1 3 0 0 0 0 1 1 0 20 1 1.1 0.9; 2 1 60 0 0 0 1 1 0 20 1 1.1 0.9];
mpc.gen = [1 60 0 9 -9 1 100 1];
mpc.branch = [1 2 0.1 0.5 0 0 0 0 0 0 1];
`;
  const dcline = "mpc.dcline = [1 2 1 40 99 5 6 1.07 1.08 0 0 0 0 0 0 2 0.25];\n";

  test("has each field from its column of the manual", async () => {
    const { notes, ...grid } = await readPowerCase(`mpc.baseMVA = 10;
mpc.bus = [1 2 3 4 5 6 7 8 90 10 11 12 13; 2 4 0 0 0 0 1 1 0 0 1 0 0; 3 3 0 0 0 0 1 1 0 0 1 0 0];
mpc.gen = [1 2 3 4 5 6 7 8; 2 1 1 1 1 1 1 1; 3 1 1 1 1 1 1 -1];
mpc.branch = [3 1 3 4 5 6 7 8 9 180 1; 1 3 1 1 1 1 1 1 0 0 1; 1 2 0 0 0 0 0 0 0 0 1];
${dcline.replace("1 2 1", "1 3 1")}mpc = toggle_dcline(mpc, 'on');`);
    expect(grid).toMatchObject({
      baseMVA: 10,
      buses: [
        {
          ...{ number: 1, type: "PV", load: 3, reactiveLoad: 4, conductance: 5, susceptance: 6 },
          ...{ area: 7, voltage: 8, angle: Math.PI / 2, zone: 11 },
        },
        { number: 3, type: "slack" },
      ],
      generators: [{ bus: 1, power: 2, reactivePower: 3, voltage: 6 }],
      branches: [
        { from: 3, to: 1, resistance: 3, reactance: 4, charging: 5, ratio: 9, shift: Math.PI },
        { ratio: 1 },
      ],
      dcLines: [
        {
          ...{ from: 1, to: 3, power: 40, loss: 12 },
          ...{ reactiveFrom: 5, reactiveTo: 6, voltageFrom: 1.07, voltageTo: 1.08 },
        },
      ],
      noteCodes: ["isolated-buses", "out-of-service"],
    });
  });

  test("has the feeders' conversions applied to both parts of impedance and load", async () => {
    const { buses, branches } = await readPowerCase(`${plain}Vbase = mpc.bus(1, BASE_KV) * 1e3;
Sbase = mpc.baseMVA * 1e6;
mpc.branch(:, [BR_R BR_X]) = mpc.branch(:, [BR_R BR_X]) / (Vbase^2 / Sbase);
mpc.bus(:, [PD, QD]) = mpc.bus(:, [PD, QD]) / 1e3;
pf = 0.8;
mpc.bus(:, QD) = mpc.bus(:, PD) * sin(acos(pf));
mpc.bus(:, PD) = mpc.bus(:, PD) * pf;`);
    expect(branches[0]).toMatchObject({ resistance: 0.025, reactance: 0.125 });
    expect(buses[1].load).toBeCloseTo(0.048, 15);
    expect(buses[1].reactiveLoad).toBeCloseTo(0.036, 15);
  });

  test.each([
    "[mpc success] = runpf(mpc);",
    "mpc.('bus')(2, 3) = 200;",
    "if false\nmpc.baseMVA = 200;\nend",
    "if summer\nmpc.gen = [1 0 0 9 -9 1 100 1];\nend",
  ])("is refused where code may change any table: %j", async (code) => {
    for (const read of [readPowerCase, readNetwork])
      await expect(read(plain + code)).rejects.toMatchObject({ code: "unsupported-format" });
  });

  test("is read on after a condition that changes nothing that is used", async () => {
    const code =
      "[PQ, PV, REF] = idx_bus;\nif fixed\nmpc.gen(end, PMIN) = 0;\nend\nmpc.baseMVA = 200;";
    expect((await readPowerCase(plain + code)).baseMVA).toBe(200);
  });

  test.each([
    [`${plain}mpc.branch(:, BR_R) = 0;`, "unsupported-format", /savecase/],
    [
      `${plain}[mpc.bus, mpc.gen] = scale_load(1.2, mpc.bus, mpc.gen);`,
      "unsupported-format",
      /Line 5/,
    ],
    [`${plain}mpc.gen(:, VG) = 1.05;`, "unsupported-format", /Line 5/],
    [`${plain}mpc.bus(:, PD) = 0;`, "unsupported-format", /Line 5/],
    [`${plain}${dcline}mpc.dcline(1, 3) = 0;`, "unsupported-format", /Line 6/],
    [plain + dcline.replace("1 2 1", "1 8 1"), "unknown-node", /dcline.*bus 8/],
    [plain.replace("2 1 60", "2 7 60"), "malformed-file", /Bus 2 has the type 7/],
    [plain.replace("0.1 0.5", "NaN 0.5"), "malformed-file", /Line 4: Column 3/],
    [plain.replace(/mpc.gen.*/, ""), "malformed-file", /gen table/],
    [plain.replace(/mpc.baseMVA.*/, ""), "malformed-file", /baseMVA/],
    ["a b\nb c\n", "wrong-format", /no MATPOWER case/],
  ])("that serves as a network may not do for a power flow: %#", async (text, code, pattern) => {
    await readNetwork(text);
    await refused(readPowerCase(text), code, pattern);
  });

  test.each([
    [plain, null],
    [plain.replace("1 60 0 9", "1 0 0 9"), /0 MW for a load of 60 MW/],
    [plain.replace("0.5", "-0.5"), /negative on 1 line/],
    [plain.replace("0 0 1]", "0 5 1]"), /1 phase shifter went/],
    [
      plain.replace("0 0 1]", "0.9 0 1]").replace("60 0 0 0", "60 0 0 4"),
      /1 tap ratio and 1 shunt/,
    ],
    [plain + dcline, /1 DC line/],
  ])("as a network names `grid` where it falls short: %#", async (text, pattern) => {
    const notes = (await readNetwork(text)).notes.filter((note) => note.includes("`grid"));
    expect(notes).toEqual(pattern ? [expect.stringMatching(pattern)] : []);
  });

  test("as a network leaves out an isolated bus, with its branches and generators", async () => {
    const text = plain
      .replace("0.9]", "0.9; 3 4 9 0 0 0 1 1 0 20 1 1.1 0.9]")
      .replace("100 1]", "100 1; 3 5 0 9 -9 1 100 1]")
      .replace("0 0 1]", "0 0 1; 2 3 0 1 0 0 0 0 0 0 1]");
    const { network, attributes } = await readNetwork(text);
    expect([network.labels, [...network.strengths]]).toEqual([
      ["1", "2"],
      [2, 2],
    ]);
    expect(attributes.get("injection")).toEqual([0.6, -0.6]);
  });
});

describe("machines", () => {
  const machines = [
    { bus: 1, reactance: 0.06, H: 23.5, D: 50 },
    { bus: 30, reactance: 0.12, H: 6, D: 0 },
  ];

  test.each([
    "bus,reactance,H,D\n1,0.06,23.5,50\n30,0.12,6,0\n",
    "1 0.06 23.5 50\n30 0.12 6 0",
    "% bus H D xdp\n1 23.5 50 0.06\n30 6 0 0.12",
    "Machines of 2024\n\nName;D;H (s);Bus No.;X'd (pu)\nG1;50;23,5;1;0,06\nG2;0;6;30;0,12\n",
    "bus,xd,xd',xd'',H,D\n1,1.8,0.06,0.03,23.5,50\n30,1.7,0.12,0.04,6,0",
    ",bus,reactance,H,D\n0,1.0,0.06,23.5,50\n1,30.0,0.12,6,0",
    '"bus" "reactance" "H" "D"\n"1" 1 0.06 23.5 50\n"2" 30 0.12 6 0',
    JSON.stringify(machines),
  ])("are read from %j", async (text) => {
    expect((await readMachines(text)).machines).toEqual(machines);
  });

  test.each([
    ["bus,xd,H,D\n1,1.8,5,0", "reactance-column"],
    ["bus,xdp,H,D,mBase\n1,0.3,5,0,900", "machine-base"],
    ["a,b,c,e\n1,0.3,5,0", "column-order"],
  ])("%j gets a note", async (text, code) => {
    expect((await readMachines(text)).noteCodes).toContain(code);
  });

  test.each([
    ["bus,reactance,H\n1,0.06,5", "no-candidate", /no "D".*D may be 0/],
    ["bus,reactance,H,D,H\n1,0.06,5,0,4", "several-candidates", /"H" twice/],
    ["1,0.06,5\n2,0.06,5", "no-candidate", /3 columns/],
    ["bus,reactance,H,D\n1,0.06,,0\n2,0.1,5,0", "bad-value", /Line 2: The H is empty/],
    ["bus,reactance,H,D\nG1,0.06,5,0", "bad-value", /bus is "G1"/],
    ["bus,reactance,H,D\n1,0,06,5,0\n2,0,12,5,0", "ragged-table", /Line 2/],
    ['{"nodes": []}', "wrong-format", /bus,reactance,H,D/],
  ])("%j is refused", (text, code, pattern) => refused(readMachines(text), code, pattern));
});

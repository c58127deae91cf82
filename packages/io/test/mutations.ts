// Seeded damage to our own samples, each with a reader and options to try it on.
import { gunzipSync, inflateRawSync, inflateSync } from "node:zlib";
import { seededRandom } from "@ks/linalg";
import { fixture, fixtures, LABELS, tar } from "./helpers.js";

const TYPED = [
  ",a,b,c,d\n,-,-,-,-\na,NA,,,\nb,1.5,NA,,\nc,2,3,NA,\nd,4,5,6,NA\nTotal,7.5,8,6,0\n",
  "0 1 2 3 4\n1 0 .5 .5 .5\n2 .5 0 1.5 NaN\n3 .5 1.5 0 NaN\n4 .5 NaN NaN 0\n",
  "0,1,2,3\n0,4,5\n0,6\n0\n",
  "0,1,,2\n1,0,,3\n,,,\n2,3,,0\n",
  "4 5\n1 2\n2 3\n3 4\n4 1\n1 3\n",
  '```\nname;bus0;bus1;x;delay;shift\n;;;pu;ms;deg\nL1;b;d;"1.204,5";2;(3)\nL2;d;Zürich;0,5;1;4-\n```',
  '// c\n{"directed":false,"nodes":[{"id":"b"},{"id":"d"},],"adjacency":[[{"id":"d","weight":2}],[]]}',
  "label,group,omega\nZürich,x,1\nb,x,2\nNew York,y,pi/2\nd,y,90°\nTotal,,3\n",
  "bus,reactance,H,D\n1,0.06,23.6,0\n2,0.12,6.4,1\n",
  "function mpc = c\nmpc.baseMVA = 100;\nmpc.bus = [\n1 3 0 0 0 0 1 1 0 230 1 1.1 0.9;\n2 1 9 1 0 0 1 1 0 230 1 1.1 0.9;\n];\n" +
    "mpc.gen = [\n1 9 0 9 -9 1 100 1 9 0;\n];\nmpc.branch = [\n1 2 0 0.1 0 0 0 0 0 0 1 -360 360;\n];\n",
];

const WORDS = [
  ..."\n \r , ; \t \" ' [ ] { } ( ) < > / * # % - . : = & \\ -1 0 1 1e999 1e308 1e-320 99999999999 4000000 null NaN Total ``` é".split(
    " ",
  ),
  " ",
].map((text) => Buffer.from(text));
const INTEGERS = [0, 1, 2, 7, 8, 255, 65535, 4e6, 2 ** 31 - 1, 2 ** 31, 2 ** 32 - 1];
const OPTIONS = [
  { directed: true },
  { directed: true },
  {},
  { missing: "drop", slice: "mean" },
  { missing: "zero", slice: 2, symmetrize: "mean" },
  { ends: "2,1", weight: "1/weight", directed: true },
  { ends: "bus0,bus1", weight: "1/x", edgeAttributes: ["delay"] },
  { format: "matrix" },
  { format: "edgelist", directed: false },
];

/** The members of a zip archive, from its directory. */
function unzip(bytes) {
  const members = {};
  for (let at = bytes.indexOf("PK\x01\x02"); bytes.readUInt32LE(at) === 0x02014b50; ) {
    const [name, extra, comment] = [28, 30, 32].map((field) => bytes.readUInt16LE(at + field));
    const header = bytes.readUInt32LE(at + 42);
    const start = header + 30 + bytes.readUInt16LE(header + 26) + bytes.readUInt16LE(header + 28);
    const data = bytes.subarray(start, start + bytes.readUInt32LE(at + 20));
    members[bytes.toString("utf8", at + 46, at + 46 + name)] = bytes[at + 10]
      ? inflateRawSync(data)
      : data;
    at += 46 + name + extra + comment;
  }
  return members;
}

/** A checksum would stop nearly all damage at the door, so packed samples are also tried unpacked. */
function formsOf(bytes) {
  if (bytes[0] === 0x1f) return [bytes, gunzipSync(bytes)];
  if (bytes.toString("latin1", 0, 2) === "PK") return [bytes, unzip(bytes), unzip(bytes)];
  if (bytes.toString("latin1", 0, 8) !== "MATLAB 5" || bytes[128] !== 15) return [bytes];
  const parts = [bytes.subarray(0, 128)];
  for (let at = 128; at < bytes.length; at += 8 + bytes.readUInt32LE(at + 4))
    parts.push(inflateSync(bytes.subarray(at + 8)));
  return [bytes, Buffer.concat(parts)];
}

function damage(bytes, pick, below) {
  const at = below(bytes.length + 1);
  const splice = (cut, ...pieces) =>
    Buffer.concat([bytes.subarray(0, at), ...pieces, bytes.subarray(at + cut)]);
  const word = pick(WORDS);
  const lines = bytes.toString("latin1").split("\n");
  return pick([
    () => splice(1, Buffer.of(below(256))),
    () => splice(1, Buffer.of(bytes[at] ^ (1 << below(8)))),
    () => splice(word.length, word),
    () => splice(0, word),
    () => splice(0, ...Array(pick([3, 3, 3, 5000])).fill(word)),
    () => splice(below(40)),
    () => splice(0, bytes.subarray(at, at + below(200))),
    () => splice(bytes.length),
    () => Buffer.from(lines.with(below(lines.length), pick(lines)).join("\n"), "latin1"),
    () => {
      const numbers = [...lines.join("\n").matchAll(/\d+/g)];
      const { index = 0, 0: digits = "" } = pick(numbers) ?? {};
      const other = Buffer.from(String(pick(INTEGERS)));
      return Buffer.concat([
        bytes.subarray(0, index),
        other,
        bytes.subarray(index + digits.length),
      ]);
    },
    () => {
      const copy = Buffer.concat([bytes, Buffer.alloc(4)]);
      copy.writeUInt32LE(pick(INTEGERS), at - (at % 4));
      return copy.subarray(0, bytes.length);
    },
  ])();
}

/** Damaged samples. `read(io)` gives the numbers that a reader of the package `io` finds in one. */
export function* mutations(seed, count, pack = tar) {
  const random = seededRandom(seed);
  const below = (end) => Math.floor(random() * end);
  const pick = (list) => list[below(list.length)];
  const samples = [
    ...["networks", "values", "other", "containers"].flatMap((folder) =>
      fixtures(folder).map((name) => [`${folder}/${name}`, fixture(`${folder}/${name}`)]),
    ),
    ...[...TYPED, ...TYPED].map((text) => [JSON.stringify(text.slice(0, 20)), Buffer.from(text)]),
  ].map(([name, bytes]) => ({ name, forms: formsOf(bytes) }));
  for (let k = 0; k < count; k++) {
    const { name, forms } = samples[k % samples.length];
    const form = pick(forms);
    const member = Buffer.isBuffer(form) ? undefined : pick(Object.keys(form));
    let data = member ? form[member] : form;
    for (let edits = 1 + below(3); edits > 0; edits--) data = damage(data, pick, below);
    if (member) data = pack({ ...form, [member]: data });
    const usual = name.startsWith("values")
      ? "values"
      : /^"bus/.test(name)
        ? "machines"
        : "network";
    const reader = below(3) > 0 ? usual : pick(Object.keys(READERS));
    const options = pick(OPTIONS);
    yield { name, data, reader, options, read: (io) => READERS[reader](io, data, options) };
  }
}

const READERS = {
  network: async (io, data, options) =>
    (await io.readNetwork(data, options)).network.weights.values,
  values: async (io, data) =>
    (await io.readNodeValues(data, { labels: LABELS, quantity: "frequency" })).values,
  groups: (io, data) => io.readNodeGroups(data, { labels: LABELS }).then(() => []),
  labels: (io, data) => io.readLabels(data, { size: 4 }).then(() => []),
  machines: async (io, data) => (await io.readMachines(data)).machines.flatMap(Object.values),
  grid: (io, data) => io.readPowerCase(data).then(() => []),
  // Here NaN marks an arc that the file leaves out.
  delays: async (io, data, { slice, ends }) => {
    const { network } = await io.readNetwork(fixture("networks/named-matrix.csv"));
    return io.readEdgeValues(data, { network, quantity: "delay", slice, ends }).then(() => []);
  },
};

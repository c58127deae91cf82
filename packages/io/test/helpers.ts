import { readdirSync, readFileSync } from "node:fs";
import { InputError } from "@ks/graph";
import { expect } from "vitest";
import { readNetwork } from "../src/index.js";

/** What fixtures/make.py writes. */
export const LABELS = ["Zürich", "b", "New York", "d"];
export const W = [
  [0, 2.5, 0, 0],
  [0.25, 0, 0, -1],
  [0, 3, 0.5, 0],
  [4, 0, 1, 0],
];
export const V = [0.5, -1.25, 2, 0.125];

export const fixture = (path) => readFileSync(new URL(`fixtures/${path}`, import.meta.url));
export function fixtures(folder) {
  const names = readdirSync(new URL(`fixtures/${folder}`, import.meta.url));
  if (names.length === 0) throw new Error(`There are no fixtures in ${folder}.`);
  return names;
}
export const transposed = (rows) => rows.map((_, i) => rows.map((row) => row[i]));

/** W in full, with the nodes in the order of `labels`. */
export function dense(network, labels = network.labels) {
  const { rowStarts, columns, values } = network.weights;
  const rows = labels.map(() => labels.map(() => 0));
  const place = network.labels.map((label) => labels.indexOf(label));
  for (let i = 0; i < network.size; i++) {
    for (let k = rowStarts[i]; k < rowStarts[i + 1]; k++)
      rows[place[i]][place[columns[k]]] = values[k];
  }
  return rows;
}

/** A file's network with its arcs spelt "source>target:weight", sorted, and its notes as one text. */
export async function read(data, options) {
  const file = await readNetwork(data, options);
  const { labels } = file.network;
  const arcs = dense(file.network).flatMap((row, i) =>
    row.flatMap((weight, j) => (weight === 0 ? [] : [`${labels[j]}>${labels[i]}:${weight}`])),
  );
  return { ...file, labels, arcs: arcs.sort().join(" "), notes: file.notes.join("\n") };
}

/** Expects our own input error, with this code and a message that matches. */
export async function refused(promise, code, pattern = /./) {
  const error = await promise.then(
    () => undefined,
    (thrown) => thrown,
  );
  expect(error).toBeInstanceOf(InputError);
  expect(error.message).toMatch(pattern);
  expect(error.code).toBe(code);
}

/** A tar archive of texts or bytes by their names. */
export function tar(members) {
  return Buffer.concat(
    Object.entries(members).flatMap(([name, content]) => {
      const data = Buffer.from(content);
      const header = Buffer.alloc(512);
      const fields = { 0: name, 124: data.length.toString(8), 148: " ".repeat(8), 257: "ustar" };
      for (const [at, text] of Object.entries(fields)) header.write(text, Number(at));
      header.write(header.reduce((sum, byte) => sum + byte).toString(8), 148);
      return [header, data, Buffer.alloc(-data.length & 511)];
    }),
  );
}

/** The parts of a workbook, in a tar archive. Its numbers have a built-in format or this code. */
export function workbook(rows, format = 0) {
  const cell = (value) =>
    typeof value === "number" ? `<c s="0"><v>${value}</v></c>` : `<c t="str"><v>${value}</v></c>`;
  const isCode = typeof format === "string";
  const code = isCode ? `<numFmt numFmtId="164" formatCode='${format}'/>` : "";
  return tar({
    "xl/workbook.xml": '<workbook><sheet name="One" r:id="a"/></workbook>',
    "xl/_rels/workbook.xml.rels":
      '<all><one Id="a" Type="worksheet" Target="a.xml"/><one Id="b" Type="styles" Target="b.xml"/></all>',
    "xl/a.xml": `<sheet>${rows.map((row) => `<row>${row.map(cell).join("")}</row>`).join("")}</sheet>`,
    "xl/b.xml": `<all><numFmts>${code}</numFmts><cellXfs><xf numFmtId="${isCode ? 164 : format}"/></cellXfs></all>`,
  });
}

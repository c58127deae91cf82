import { type PlotOptions, plot } from "@observablehq/plot";
import { createDocument } from "#document";
import { escapeText } from "./text.js";

export type Attributes = Readonly<Record<string, string | number | undefined>>;

export interface Size {
  readonly width: number;
  readonly height: number;
}

export const INK = "#1a1a1a";
export const MUTED = "#595959";
/** In pixels. Across one column of a paper, the default width makes these 7 and 6.4 points. */
export const FONT = 12;
export const SMALL_FONT = 11;
export const SMALL = { "font-size": SMALL_FONT };

const GEOMETRY = /^(d|transform|[cr]?[xy][12]?|r|width|height|stroke-width|.*opacity)$/;

/** An element, with lengths rounded to a hundredth of a pixel. `content` is markup. */
export function element(name: string, attributes: Attributes, content = ""): string {
  let tag = `<${name}`;
  for (const [key, value] of Object.entries(attributes)) {
    if (value === undefined) continue;
    tag += ` ${key}="${GEOMETRY.test(key) ? roundNumbers(String(value)) : escapeText(String(value))}"`;
  }
  return content === "" ? `${tag}/>` : `${tag}>${content}</${name}>`;
}

function roundNumbers(text: string): string {
  return text.replace(/-?\d+(\.\d+)?e-\d+|-?\d+\.\d{3,}/g, (digits) =>
    String(Math.round(Number(digits) * 100) / 100),
  );
}

/** A line of text, centred on `y`. */
export function text(words: string, x: number, y: number, attributes: Attributes = {}): string {
  const size = Number(attributes["font-size"] ?? FONT);
  return element("text", { x, y: y + 0.35 * size, ...attributes }, escapeText(words));
}

export function translate(x: number, y: number, content: string): string {
  return content && element("g", { transform: `translate(${x},${y})` }, content);
}

/** A whole SVG document. It has no ids and no style sheet, so any number can share a page. */
export function standalone(size: Size, description: string, content: string): string {
  const width = Math.ceil(size.width);
  const height = Math.ceil(size.height);
  return element(
    "svg",
    {
      xmlns: "http://www.w3.org/2000/svg",
      width,
      height,
      viewBox: `0 0 ${width} ${height}`,
      role: "img",
      "aria-label": description,
      "font-family": "Arial, Helvetica, Arimo, 'Liberation Sans', sans-serif",
      "font-size": FONT,
      fill: INK,
      color: INK,
    },
    element("rect", { width, height, fill: "#fff" }) + content,
  );
}

/** The size of a figure from {@link standalone}. */
export function sizeOf(svg: string): Size {
  const found = /^<svg [^>]*?\bwidth="(\d+)" height="(\d+)"/.exec(svg);
  if (!found) throw new TypeError("This is not a figure. Pass what a plot function returned.");
  return { width: Number(found[1]), height: Number(found[2]) };
}

/** The description of a figure from {@link standalone}, as text again. */
export function descriptionOf(svg: string): string {
  return (/aria-label="([^"]*)"/.exec(svg)?.[1] ?? "")
    .replaceAll("&quot;", '"')
    .replaceAll("&gt;", ">")
    .replaceAll("&lt;", "<")
    .replaceAll("&amp;", "&");
}

/**
 * The markup of a plot's marks, without the root and style sheet that Plot puts around them.
 * Colours are drawn as they are given.
 * @internal
 */
export function drawMarks(options: PlotOptions): string {
  const root = plot({ ...options, color: { type: "identity" }, document: createDocument() });
  const marks = [...root.children].filter((child) => child.localName !== "style");
  return element("g", { "text-anchor": "middle" }, marks.map(serialise).join(""));
}

/** Documents differ in how they order and escape attributes, and the bytes must not. */
function serialise(node: Node): string {
  if (node.nodeType !== node.ELEMENT_NODE) return escapeText(node.textContent ?? "");
  const { localName, attributes, childNodes } = node as Element;
  const kept = [...attributes]
    .filter(({ name }) => !name.startsWith("aria-") && name !== "font-variant")
    .map(({ name, value }) => [name, value] as const)
    .sort(([a], [b]) => (a < b ? -1 : 1));
  const own = Object.fromEntries(kept);
  // Plot shifts marks by half a pixel on some screens.
  if (localName === "g") delete own.transform;
  return element(localName, own, [...childNodes].map(serialise).join(""));
}

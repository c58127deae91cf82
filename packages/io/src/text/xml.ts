import { SaxesParser } from "saxes";
import { checkReadLimit, malformed } from "../refusals.js";
import { textChunks } from "./encoding.js";

/** An element, named without its namespace prefix. */
export interface XmlElement {
  readonly name: string;
  readonly attributes: Readonly<Record<string, string | undefined>>;
  readonly parent?: XmlElement;
  readonly line: number;
  /** Its text up to its first child, which is whole once it closes. */
  text: string;
}

/** What to do as each element opens and closes. */
export interface XmlVisitor {
  open?(element: XmlElement): void;
  close?(element: XmlElement): void;
}

/** Streams through UTF-8 XML. A DTD is skipped, so no entity is ever expanded or fetched. */
export function walkXml(bytes: Uint8Array, visitor: XmlVisitor): void {
  const parser = new SaxesParser();
  let current: XmlElement | undefined;
  let depth = 0;
  let leaf = false;
  const addText = (text: string) => {
    if (current && leaf) current.text += text;
  };
  parser.on("opentag", ({ name, attributes }) => {
    checkReadLimit("nesting", ++depth);
    current = {
      name: name.slice(name.indexOf(":") + 1),
      attributes,
      parent: current,
      line: parser.line,
      text: "",
    };
    leaf = true;
    visitor.open?.(current);
  });
  parser.on("text", addText);
  parser.on("cdata", addText);
  parser.on("closetag", () => {
    if (current) visitor.close?.(current);
    current = current?.parent;
    leaf = false;
    depth--;
  });
  parser.on("error", ({ message }) => {
    const cause = message
      .replace(/^\d+:\d+: /, "")
      .replace(/\.$/, "")
      .slice(0, 100);
    const hint = cause === "undefined entity" ? " (entities are never expanded)" : "";
    throw malformed(`The XML is broken or truncated: ${cause}${hint}.`, parser.line);
  });
  // Blank lines before the declaration are against the standard, but common and harmless.
  const start = bytes.findIndex((byte) => byte > 32);
  for (const chunk of textChunks(bytes.subarray(Math.max(0, start)))) parser.write(chunk);
  parser.close();
}

import { LIMITS } from "@ks/graph";
import { checkLimits } from "../refusals.js";
import { textChunks } from "./encoding.js";

/** No declaration of a node is shorter, once ids have seven digits. */
const NODE_BYTES = 15;

/** Refuses a text in which `declaration` matches too often, before any node is built. */
export function checkNodeCount(bytes: Uint8Array, declaration: RegExp): void {
  if (bytes.length < NODE_BYTES * LIMITS.nodes) return;
  let nodes = 0;
  let rest = "";
  for (const chunk of textChunks(bytes)) {
    const text = rest + chunk;
    let end = 0;
    for (declaration.lastIndex = 0; declaration.test(text); nodes++) end = declaration.lastIndex;
    rest = text.slice(Math.max(end, text.length - 32));
  }
  checkLimits({ nodes });
}

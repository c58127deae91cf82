import { ArenaPool } from "@ks/linalg/internal";
import { ASSEMBLY_BASE64 } from "../generated/assembly.js";
import { CIRCLE_LENGTH, writeCircle } from "./circle.js";

type Coupling = (
  out: number,
  base: number,
  bytes: number,
  pairs: number,
  terms: number,
  edges: number,
) => void;

/** The functions of assembly/index.ts, and the address of the table that `sinePairs` reads. */
export interface Assembly {
  readonly circle: number;
  readonly unweighted: Coupling;
  readonly sparse: Coupling;
  readonly shifted: Coupling;
  readonly dense: Coupling;
  readonly allToAll: Coupling;
  sinePairs(phases: number, pairs: number, bytes: number, circle: number, order: number): number;
  linearPairs(phases: number, pairs: number, bytes: number): void;
  sumPairs(pairs: number, count: number, total: number): void;
  respond(out: number, state: number, bytes: number, table: number, speeds: number): void;
  combine(out: number, base: number, terms: number, termsEnd: number, bytes: number): void;
  largest(vector: number, bytes: number): number;
  polynomial(
    out: number,
    bytes: number,
    terms: number,
    stride: number,
    degree: number,
    x: number,
  ): void;
  fitPairs(out: number, rows: number, bytes: number, count: number, shares: number): number;
  delayed(
    field: number,
    arc: number,
    end: number,
    time: number,
    times: number,
    oldest: number,
    piece: number,
    pieces: number,
    pieceBytes: number,
    straight: number,
  ): void;
}

export const arenas = /* @__PURE__ */ new ArenaPool(ASSEMBLY_BASE64, furnish);
/** A pool keeps one spare arena, and a run with delays takes a second for its past. */
export const pastArenas = /* @__PURE__ */ new ArenaPool(ASSEMBLY_BASE64, furnish);

function furnish(exports: unknown, allocate: (length: number) => Float64Array): Assembly {
  const circle = allocate(CIRCLE_LENGTH);
  writeCircle(circle);
  return { ...(exports as Assembly), circle: circle.byteOffset };
}

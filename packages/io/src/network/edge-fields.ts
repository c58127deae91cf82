import { parseNumber } from "../numbers.js";
import { badWeight, counted, gapOrRefusal, isAbsent, isGap, quote } from "../refusals.js";
import { noteUnweighted, valueField, weightField } from "./choices.js";
import type { EdgeBuffer } from "./edge-buffer.js";
import { missingWeight } from "./missing-weight.js";
import type { Reading } from "./types.js";

/** One attribute, for the edges that have it. */
interface Field {
  readonly edges: number[];
  readonly values: number[];
  /** The edges whose value is marked as missing, where that means no edge. */
  readonly absent: number[];
  /** The first value that is no finite number. */
  fault?: { readonly value: unknown; readonly edge: number; readonly line?: number };
  fallback?: string;
}

/** The attributes of edges, kept until the whole file shows which of them is the weight. */
export class EdgeFields {
  readonly byName = new Map<string, Field>();

  constructor(private readonly reading: Reading) {}

  set(edge: number, name: string, value: unknown, line?: number): void {
    if (value === undefined) return;
    const field = this.field(name);
    if (field.fault) return;
    const number = typeof value === "string" ? parseNumber(value) : value;
    if (this.reading.missing === "zero" && !this.reading.quantity && isAbsent(value)) {
      field.absent.push(edge);
      return;
    }
    const isGapAllowed = () => this.reading.quantity && isGap(value);
    if (!Number.isFinite(number) && !isGapAllowed()) {
      field.fault = { value, edge, line };
      return;
    }
    if (field.edges.at(-1) !== edge) field.edges.push(edge);
    field.values[field.edges.length - 1] = typeof number === "number" ? number : Number.NaN;
  }

  /** The value of edges that have none of their own. */
  setDefault(name: string, value: string): void {
    this.field(name).fallback = value;
  }

  /** Writes the weights into `edges`, whose weights are 1 so far. Returns the other numeric fields. */
  applyTo(edges: EdgeBuffer): string[] {
    const { reading } = this;
    const names = [...this.byName.keys()];
    const numeric = names.filter((name) => {
      const { edges: owners, fault, fallback = "" } = this.field(name);
      return (
        owners.length > 0 || (fault ? isGap(fault.value) : parseNumber(fallback) !== undefined)
      );
    });
    const name = reading.quantity
      ? valueField(numeric, reading)
      : names[weightField(names, reading)];
    const isWhole = ({ fault, edges }: Field) => !fault && edges.length > 0;
    if (name !== undefined) this.write(name, edges);
    else
      noteUnweighted(
        names.filter((other) => isWhole(this.field(other))),
        reading,
      );
    return numeric.filter((other) => other !== name);
  }

  private write(name: string, edges: EdgeBuffer): void {
    const { notes, quantity } = this.reading;
    const { fault, fallback, values, absent, edges: owners } = this.field(name);
    if (fault) throw badWeight(fault.value, fault.line, ` of edge ${fault.edge + 1}`, quantity);
    const lacking = edges.count - owners.length - absent.length;
    if (fallback !== undefined && lacking > 0) {
      edges.weights.fill(
        parseNumber(fallback) ?? gapOrRefusal(fallback, undefined, " by default", quantity),
      );
    } else if (quantity) {
      edges.weights.fill(Number.NaN);
    } else if (lacking > 0) {
      notes.add(
        "default-weight",
        `Gave weight 1 to ${counted(lacking, "edge")} without ${quote(name)}.`,
      );
    }
    for (let k = 0; k < owners.length; k++) edges.weights[owners[k]] = values[k];
    for (const edge of absent) edges.weights[edge] = missingWeight("", this.reading);
  }

  private field(name: string): Field {
    if (!this.byName.has(name)) this.byName.set(name, { edges: [], values: [], absent: [] });
    return this.byName.get(name) as Field;
  }
}

// The wording of facts that several commands state.
import { type EdgeValues, listEdgeAttribute, type Network, withEdgeAttribute } from "@ks/graph";
import type { LoadedSystem } from "@ks/inputs";
import { largestMagnitude } from "@ks/linalg";
import type { Method, Stability } from "@ks/tuning";
import { counted, rounded } from "./text.js";

const CLASSES_SHOWN = 6;

export function networkText({ size, arcs, directed }: Network): string {
  return `${counted(size, "node")}, ${counted(arcs, "arc")}, ${directed ? "directed" : "undirected"}`;
}

export function methodText(method: Method): string {
  return method === "exact" ? "exact (sine model)" : "linear (the paper's approximation)";
}

/** Ω, which is 0 where natural frequencies cancel up to rounding. */
export function frequencyText(collective: number, frequencies: ArrayLike<number>): string {
  return rounded(Math.abs(collective) < 1e-14 * largestMagnitude(frequencies) ? 0 : collective);
}

export function stabilityText({ verdict, growthRate }: Stability, method: Method): string {
  const model = method === "linear" ? " in the linear model" : "";
  if (growthRate !== null) return `${verdict}${model}, growth rate ${rounded(growthRate)}`;
  if (verdict === "unknown") return "unknown: the eigenvalues did not converge";
  return `${verdict}${model}, ${verdict === "stable" ? "by proof" : "at a rate that did not converge"}`;
}

/** The least and the largest value. */
export function extremes(values: Float64Array): string[] {
  return [Math.min, Math.max].map((pick) => rounded(values.reduce((a, b) => pick(a, b))));
}

/** A system's delays, as facts, fields and an edge attribute, so that no result passes for an undelayed one. */
export function describeTerms({ network, delays, startFrequency }: LoadedSystem["system"]) {
  if (!delays) return {};
  const delayRange = [Math.min, Math.max].map((pick) => delays.reduce((a, b) => pick(a, b)));
  const facts = { Delays: [...new Set(extremes(delays))].join(" to ") };
  const onEdges = (result: Network) => {
    const arcs = (of: Network, values: EdgeValues) =>
      listEdgeAttribute(withEdgeAttribute(of, "delay", values), "delay");
    const known = new Map(
      arcs(network, delays).map(([from, to, delay]) => [`${from}\0${to}`, delay]),
    );
    // Tuning the weights may drop arcs, so they are matched by their ends.
    const values = arcs(result, 0).map(([from, to]) => known.get(`${from}\0${to}`) ?? NaN);
    return withEdgeAttribute(result, "delay", values);
  };
  return { facts, fields: { delayRange, startFrequency }, onEdges };
}

/** The symmetry classes that explain a symmetric target, as a fact and as a column. */
export function describeClasses(
  classes: readonly (readonly string[])[] | null,
  labels: readonly string[],
) {
  if (!classes) return null;
  const abridged = (parts: readonly string[]) =>
    parts.length > CLASSES_SHOWN ? [...parts.slice(0, CLASSES_SHOWN), "…"] : parts;
  const sets = abridged(classes.map((nodes) => `{${abridged(nodes).join(", ")}}`));
  const classOf = new Map(classes.flatMap((nodes, k) => nodes.map((node) => [node, k] as const)));
  const column = { class: labels.map((node) => classOf.get(node) ?? null) };
  return { text: `${classes.length}: ${sets.join(" ")}`, column };
}

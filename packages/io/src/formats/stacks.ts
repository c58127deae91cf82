// Stacks of square matrices, one for each subject or session.
import { InputError } from "@ks/graph";
import type { Stack, Variable, Visit } from "../containers/variables.js";
import type { Reading } from "../network/types.js";
import { checkReadLimit, quote } from "../refusals.js";

/** Square matrices of one size. */
export interface Slices {
  readonly name: string;
  readonly size: number;
  /** Finds the matrices, which may take a look at their entries. */
  open(reading: Reading): {
    readonly count: number;
    /** Visits the entries of the matrices from `from` to before `to`. */
    each(from: number, to: number, visit: Visit): void;
  };
}

/** The arrays with three axes, and with `slice` also cells such as `runs{1}`, `runs{2}`, …. */
export function stacksIn(variables: readonly Variable[], { slice }: Reading): Slices[] {
  const series = new Map<string, Variable[]>();
  for (const variable of slice === undefined ? [] : variables) {
    const name = variable.name.replace(/[{(]\d+[})](?=[^{(]*$)/, "");
    if (name === variable.name) continue;
    if (!series.get(name)?.push(variable)) series.set(name, [variable]);
  }
  const cells = [...series].flatMap(([name, list]): Slices[] => {
    const size = list[0].rows;
    if (size < 2 || !list.every((one) => one.numbers && one.rows === size && one.columns === size))
      return [];
    const each = (from: number, to: number, visit: Visit) => {
      for (const { numbers } of list.slice(from, to)) numbers?.(visit);
    };
    return [{ name, size, open: () => ({ count: list.length, each }) }];
  });
  return [
    ...variables.flatMap(({ name, stack }) => (stack ? arraySlices(name, stack) : [])),
    ...cells,
  ];
}

function arraySlices(name: string, stack: Stack): Slices[] {
  const { axes, byColumn } = stack;
  // MATLAB's users stack along the last axis, and NumPy's along the first.
  const fitting = (byColumn ? [2, 0, 1] : [0, 2, 1]).filter(
    (axis) => axes[(axis + 1) % 3] === axes[(axis + 2) % 3],
  );
  if (fitting.length === 0) return [];
  const open = ({ notes }: Reading) => {
    let [axis] = fitting;
    if (fitting.length > 1) {
      axis = fitting.find((along) => startsSymmetric(stack, along)) ?? axis;
      notes.add(
        "stack-axis",
        `All axes of ${quote(name)} are equally long. Axis ${axis + 1} of 3 was taken to count the matrices.`,
      );
    }
    const each = (from: number, to: number, visit: Visit) => walk(stack, axis, from, to, visit);
    return { count: axes[axis], each };
  };
  return [{ name, size: axes[(fitting[0] + 1) % 3], open }];
}

/** Visits some slices along an axis in the order of storage. */
function walk(
  { axes, data, byColumn }: Stack,
  axis: number,
  from: number,
  to: number,
  visit: Visit,
) {
  const [slow, middle, fast] = byColumn ? [2, 1, 0] : [0, 1, 2];
  const [row, column] = [0, 1, 2].filter((other) => other !== axis);
  const [starts, ends] = [[0, 0, 0].with(axis, from), axes.with(axis, to)];
  const at = [0, 0, 0];
  for (at[slow] = starts[slow]; at[slow] < ends[slow]; at[slow]++) {
    for (at[middle] = starts[middle]; at[middle] < ends[middle]; at[middle]++) {
      const base = (at[slow] * axes[middle] + at[middle]) * axes[fast];
      for (at[fast] = starts[fast]; at[fast] < ends[fast]; at[fast]++)
        visit(at[row], at[column], data.at(base + at[fast]));
    }
  }
}

function startsSymmetric(stack: Stack, axis: number): boolean {
  const [size] = stack.axes;
  const entries: number[] = [];
  walk(stack, axis, 0, 1, (i, j, value) => {
    entries[i * size + j] = value;
  });
  return entries.every((value, k) =>
    Object.is(value, entries[(k % size) * size + Math.floor(k / size)]),
  );
}

/** The matrix that `slice` picks, or the mean. */
export function takeSlice(slices: Slices, reading: Reading): Variable {
  const { name, size } = slices;
  const { slice, notes, quantity, missing } = reading;
  const { count, each } = slices.open(reading);
  const matrix = (numbers: Variable["numbers"]) => ({ name, rows: size, columns: size, numbers });
  if (slice === undefined || (slice !== "mean" && slice > count)) {
    throw new InputError(
      slice === undefined ? "bad-variable" : "bad-option",
      `${quote(name)} is a stack of ${count} matrices, each ${size} × ${size}. Take one with ` +
        `\`slice: K\`, for K from 1 to ${count}, or their mean with \`slice: "mean"\`.`,
      { count },
    );
  }
  if (slice !== "mean") {
    notes.add("slice", `Read matrix ${slice} of the ${count} in ${quote(name)}.`);
    return matrix((visit) => each(slice - 1, slice, visit));
  }
  checkReadLimit("meanNodes", size);
  // A subject who lacks a tract has its length as 0, which must not shorten the others'.
  const skipsAbsent = quantity === "length" || quantity === "delay";
  const among = skipsAbsent ? `, for each arc over those in which it has a ${quantity}` : "";
  notes.add("slice", `Took the mean of the ${count} matrices in ${quote(name)}${among}.`);
  return matrix((visit) => {
    const sums = new Float64Array(size * size);
    const counts = new Uint32Array(skipsAbsent ? size * size : 0);
    let zeroed = false;
    each(0, count, (i, j, value) => {
      if (skipsAbsent && !value) return;
      if (skipsAbsent) counts[i * size + j]++;
      if (Number.isNaN(value) && missing === "zero" && !quantity) zeroed ||= i !== j;
      else sums[i * size + j] += value;
    });
    if (zeroed) notes.add("missing-zero", "Missing weights counted as 0 in the mean.");
    sums.forEach((sum, k) => {
      visit(Math.floor(k / size), k % size, sum / (skipsAbsent ? counts[k] || 1 : count));
    });
  });
}

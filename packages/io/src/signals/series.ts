// A block read in one direction is a list of series: the channels, and perhaps times or an index.
import { InputError } from "@ks/graph";
import type { Notes } from "../notes.js";
import { isCounting, isDistinct, nameKey } from "../text/table.js";
import type { Block, SignalsFile } from "./types.js";

export interface Series {
  readonly name?: string;
  readonly length: number;
  at(sample: number): number;
}

/** With fewer channels, samples such as 1, 0 could pass for their names in another order. */
const FEWEST_SHUFFLED = 4;

const TIME = /^(?:t|times?|timestamps?|timepoints?|zeit|temps|tiempo|sec(?:ond)?s?)(?:m?s|sec)?$/;
const INDEX = /^(?:|unnamed0|index|samples?|frames?|volumes?|tr|labels?|channels?|names?|nodes?)$/;

/** The columns of a block, or its rows. */
export function seriesOf(block: Block, way: "columns" | "rows"): Series[] {
  const { rows, columns, values } = block;
  const [names, apart, stride, length] =
    way === "columns"
      ? [block.columnNames, 1, columns, rows]
      : [block.rowNames, columns, 1, columns];
  return Array.from({ length: block[way] }, (_, k) => ({
    name: names?.[k],
    length,
    at: (sample) => values[k * apart + sample * stride],
  }));
}

/** The series under the names that their first entries are, if those are numbers of nodes. */
export function withNumberedNames(all: Series[], isLabel: (name: string) => boolean): Series[] {
  const firsts = all.map((series) => String(series.at(0)));
  // The corner above an index is empty.
  const corner = Number(firsts[0] === "NaN");
  const names = firsts.slice(corner);
  const isInOrder = names.every((name, k) => k === 0 || Number(name) > Number(names[k - 1]));
  const areLabels =
    names.every(isLabel) &&
    isDistinct(names) &&
    (isInOrder || corner === 1 || names.length >= FEWEST_SHUFFLED);
  if (names.length < 2 || !(areLabels || isCounting(names))) return all;
  return all.map((series, k) => ({
    name: k < corner ? "" : firsts[k],
    length: series.length - 1,
    at: (sample) => series.at(sample + 1),
  }));
}

/** Whether it gives the times or numbers the samples, to tell by its name or its steps. */
export function isClock(series: Series): boolean {
  const { name, length, at } = series;
  if (name !== undefined && TIME.test(nameKey(name))) return true;
  if (!isRising(series)) return false;
  if (name !== undefined && INDEX.test(nameKey(name))) return true;
  // A channel may rise all the time too, but its steps vary. Rounded times have two, and a gap a third.
  const steps = new Set<string>();
  for (let k = 1; k < length && steps.size <= 3; k++) steps.add((at(k) - at(k - 1)).toPrecision(4));
  return steps.size <= 3;
}

export function isRising({ length, at }: Series): boolean {
  for (let k = 1; k < length; k++) if (!(at(k) >= at(k - 1))) return false;
  return at(length - 1) > at(0);
}

function stepsOf({ length, at }: Series) {
  const step = (at(length - 1) - at(0)) / (length - 1);
  const found = { step, offLine: 0, finest: Infinity, widest: 0, after: 0, isRounded: false };
  for (let k = 1; k < length; k++) {
    const gap = at(k) - at(k - 1);
    found.offLine = Math.max(found.offLine, Math.abs(at(k) - at(0) - k * step));
    if (gap > 0) found.finest = Math.min(found.finest, gap);
    if (gap === 0) found.isRounded = true;
    if (Math.abs(gap) > found.widest) [found.widest, found.after] = [Math.abs(gap), at(k - 1)];
  }
  return found;
}

/** The step of the times among these clocks. A filter needs the samples evenly spaced. */
export function timesOf(clocks: readonly Series[], notes: Notes): SignalsFile["times"] {
  const isCount = ({ length, at }: Series) => at(length - 1) - at(0) === length - 1;
  const clock = clocks.find((series) => !isCount(series));
  if (!clock) return null;
  const { step, offLine, finest, widest, after, isRounded } = stepsOf(clock);
  if (Number.isNaN(offLine)) return null;
  const [jump, mean] = [widest, step].map((time) => Number(time.toPrecision(3)));
  const uneven = `The times jump by ${jump} after ${after}, while their mean step is ${mean}.`;
  if (!(step > 0 && offLine <= 2 * Math.max(step, finest))) {
    const remedy = "Resample the signals evenly, or keep one unbroken stretch.";
    throw new InputError("uneven-times", `${uneven} ${remedy}`);
  }
  const usual = (step * (clock.length - 1) - widest) / (clock.length - 2);
  if (widest > 1.9 * usual && !isRounded) {
    notes.add("uneven-times", `${uneven} The samples were taken to be evenly spaced.`);
  }
  return { name: clock.name ?? "", step };
}

// Roots right of a line lie within `rootBound` of 0. The past is resolved finely enough for all of
// those, Arnoldi's method runs until it has cleared that region, and Newton's method gives the digits.
import { type Balanced, balance } from "../eigen/balance.js";
import type { Complex } from "../eigen/francis.js";
import { largestMagnitude, norm, scale, unitScale } from "../solve/vector.js";
import { type DelayEquation, modulus, rootBound } from "./equation.js";
import { type Estimate, Krylov } from "./krylov.js";
import { polish, type Root } from "./polish.js";
import { resolventOf, truncation } from "./resolvent.js";

/** The polynomials follow e^{λθ} this closely for every λ within the bound. */
const RESOLUTION = 1e-5;
const LEAST_DEGREE = 3;
/** The first try is no finer than this, since the bound at the true root may be far smaller. */
const FIRST_DEGREE = 16;
const MOST_DEGREE = 600;
const MOST_TRIES = 8;
const MOST_STEPS = 800;
/** Limits on the numbers that one try holds, and on its multiplications. */
const MOST_NUMBERS = 3e7;
const MOST_WORK = 1e10;
/** No root lies further right than the answer by more than this share of its real part. */
const MARGIN = 1e-4;
/** The shift, as a share of the bound. */
const SHIFT = 0.15;

export interface Finding {
  readonly root: Root;
  /** If not, the work ran out. The real part of the rightmost root then has the same sign. */
  readonly isRightmost: boolean;
}

/** An equation whose entries are about 1. */
interface Problem {
  readonly equation: DelayEquation;
  readonly logScales: Float64Array;
  readonly hasRotation: boolean;
  /** The longest delay. */
  readonly span: number;
}

/**
 * The characteristic root with the largest real part, with its imaginary part taken positive. `null`
 * if it does not converge. Give a reducible equation block by block, and at least one positive delay.
 * With `hasRotation`, a holds the row sums of A, and the one root 0 of the vector of ones is left out.
 *
 * A negative root is given only once the right half-plane is cleared. If the steps run out before the
 * strip between is cleared too, the root counts as rightmost unless an estimate lies right of it.
 */
export function rightmostRoot(given: DelayEquation, hasRotation: boolean): Finding | null {
  const { size } = given.matrix;
  const factor = unitScale(Math.max(...[given.matrix.values, given.decays].map(largestMagnitude)));
  const scaled = { ...given.matrix, values: given.matrix.values.map((value) => value * factor) };
  const decays = given.decays.map((value) => value * factor);
  const delays = given.delays.map((value) => value / factor);
  const span = largestMagnitude(delays);
  const searchIn = ({ matrix, logScales }: Balanced) =>
    search({ equation: { decays, matrix, delays }, logScales, hasRotation, span });
  // Balancing is dear, and a full matrix seldom needs it. If it does, the root's error shows that.
  const isFull = 2 * delays.length >= size * size;
  let found = isFull ? searchIn({ matrix: scaled, logScales: new Float64Array(size) }) : null;
  if (!found || found.root.error > 2e-8 * Math.abs(found.root.real) + 1e-12) {
    const balanced = balance(scaled);
    if (!isFull || balanced.matrix !== scaled) found = searchIn(balanced);
  }
  if (!found) return null;
  const { real, imaginary, error, byLink } = found.root;
  const root: Root = {
    real: real / factor,
    imaginary: imaginary / factor,
    error: error / factor,
    byLink: (i, j, delay) => byLink(i, j, delay / factor),
  };
  return { ...found, root };
}

/** About how many multiplications {@link rightmostRoot} takes. `turn` is the longest delay times a typical a. */
export function rootWork(size: number, entries: number, turn: number): number {
  const width = degreeFor(turn, MOST_DEGREE) + 1;
  const steps = Math.min(size * width, 12 + 3 * Math.sqrt(size) + 2 * turn, MOST_STEPS);
  const factoring = Math.min(size ** 3, 10 * entries ** 1.5);
  return 3e5 + steps * width * (entries + 2 * size * steps) + 10 * steps ** 3 + factoring;
}

/** With room to spare, so that a slightly larger bound does not call for another try. */
function degreeFor(turn: number, most: number): number {
  let degree = Math.min(most, Math.max(LEAST_DEGREE, Math.floor(turn / 1.5)));
  while (degree < most && truncation(degree, 1.1 * turn) > RESOLUTION / 10) degree++;
  return degree;
}

function search(problem: Problem): Finding | null {
  const { equation, span } = problem;
  // A guess at the decay rate: that of the slowest unknown by itself, unless the delays are slower.
  const slowest = equation.decays.reduce((least, a) => Math.min(least, Math.abs(a)), 1 / span);
  let radius = Math.max(rootBound(equation, -slowest / (1 + slowest * span)), 1e-6);
  let degree = degreeFor(radius * span, FIRST_DEGREE);
  let best: Finding | null = null;
  for (let tries = 0; tries < MOST_TRIES; tries++) {
    const shift = SHIFT * Math.min(radius, (2 * degree) / span);
    const { found, nextRadius } = attempt(problem, degree, shift);
    if (found && (found.isRightmost || !best || found.root.real > best.root.real)) best = found;
    if (!nextRadius) break;
    const isHopeless = truncation(MOST_DEGREE, nextRadius * span) > RESOLUTION;
    if (isHopeless && (degree === MOST_DEGREE || (best && degree > FIRST_DEGREE))) break;
    radius = nextRadius;
    degree = Math.max(degree, degreeFor(radius * span, Math.min(4 * degree, MOST_DEGREE)));
  }
  return best;
}

/** One run of Arnoldi's method. `nextRadius` asks for another, fitted to roots of that size. */
function attempt(
  problem: Problem,
  degree: number,
  shift: number,
): { found?: Finding | null; nextRadius?: number } {
  const { equation, span } = problem;
  const isHeld = (count: number) => count * (degree + 1) <= MOST_NUMBERS;
  const resolvent = isHeld(equation.delays.length) && resolventOf(equation, span, degree, shift);
  if (!resolvent) return {};
  const krylov = new Krylov(resolvent, shift, constantPast(problem, degree));
  const isResolved = (radius: number) => truncation(degree, radius * span) <= RESOLUTION;
  const radiusAt = (real: number) => 1.02 * rootBound(equation, real);
  const isAffordable = (steps: number) =>
    steps <= MOST_STEPS &&
    isHeld(steps * equation.decays.length) &&
    steps * (resolvent.work + steps * resolvent.size) <= MOST_WORK;

  for (let steps = Math.round(12 + 1.5 * Math.sqrt(equation.decays.length)); ; ) {
    const estimates = krylov.advance(steps);
    steps = Math.ceil(1.4 * steps);
    const isLast = krylov.isExhausted || !isAffordable(steps);
    // Estimates far beyond what the polynomials resolve stand for no root.
    const roots = estimates.filter((value) => isResolved(modulus(value) / 1.5));
    const top = roots.find((value) => value.isSettled());
    if (!top) {
      if (krylov.isExhausted) return { nextRadius: (4 * degree) / span };
      // Roots that crowd near 0, as on a long ring, come apart under a smaller shift.
      const near = steps > 80 && roots[0] ? radiusAt(-Math.abs(roots[0].real)) : Infinity;
      if (4 * SHIFT * near < shift) return { nextRadius: near };
      if (isLast) return {};
      continue;
    }
    const isClear = (line: number, radius: number) =>
      isResolved(radius) &&
      !estimates.some((value) => value.real >= line && modulus(value) <= radius) &&
      krylov.clears(line, radius);
    const radius = Math.max(radiusAt(top.real), 1.02 * modulus(top));
    const isCleared = isClear(top.real + MARGIN * Math.abs(top.real) + 1e-13 * shift, radius);
    // A settled root says little while estimates right of it still move.
    const isLeading = top === roots[0];
    const isCoarse = !isResolved(radius) && (isLeading || isLast);
    if (isCoarse && degree < FIRST_DEGREE) return { nextRadius: radius };
    if (!isCleared && !isCoarse && !isLast) continue;

    const isSigned = isCleared || top.real > 0 || isClear(0, radiusAt(0));
    const rivals = roots.slice(roots.indexOf(top)).filter((value) => modulus(value) <= radius);
    const root = isSigned ? polishRivals(problem, degree, shift, rivals) : null;
    const found = root && { root, isRightmost: isCleared || (isLeading && !isCoarse) };
    if (isCoarse) return { found, nextRadius: radius };
    if (found || isLast) return { found };
  }
}

/** The rightmost root among the first estimate and those that the error of the polynomials could put right of it. */
function polishRivals(
  { equation, logScales, hasRotation, span }: Problem,
  degree: number,
  shift: number,
  estimates: readonly Estimate[],
): Root | null {
  const slack = (value: Complex) =>
    10 * truncation(degree, modulus(value) * span) * (modulus(value) + 1 / span);
  let best: Root | null = null;
  for (const value of estimates) {
    if (best && !(value.real + slack(value) > best.real + best.error && value.isSettled()))
      continue;
    const root = polish(equation, logScales, hasRotation, value);
    if (!root) return null;
    const moved = Math.hypot(root.real - value.real, root.imaginary - value.imaginary);
    if (!(moved + root.error <= 1e-3 * (modulus(value) + shift))) return null;
    if (!best || root.real > best.real) best = root;
  }
  return best;
}

/** The unit eigenvector of the rotation, if there is one. */
function constantPast({ logScales, hasRotation }: Problem, degree: number): Float64Array | null {
  if (!hasRotation) return null;
  const top = logScales.reduce((a, b) => Math.max(a, b));
  const past = new Float64Array(logScales.length * (degree + 1));
  logScales.forEach((value, i) => {
    past[i * (degree + 1)] = past[i * (degree + 1) + degree] = Math.exp(value - top);
  });
  scale(past, 1 / norm(past));
  return past;
}

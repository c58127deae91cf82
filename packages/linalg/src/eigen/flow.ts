// The flow e^{tA} turns the rightmost eigenvalues of A into the largest, and needs no factoring. That
// serves where eigenvalues line up beside the imaginary axis, so that Arnoldi's method on A would
// settle on the ends of the line.
import { seededRandom } from "../random.js";
import { addScaled, dot, largestMagnitude, norm, scale } from "../solve/vector.js";
import { type SparseMatrix, sparseProduct, sparseTranspose } from "../sparse.js";
import { arnoldi } from "./arnoldi.js";
import { logRarity, removeParts } from "./basis.js";
import type { Found, SearchOptions } from "./edge-search.js";
import type { Complex } from "./francis.js";
import type { ComplexVector } from "./vectors.js";

/** A step is Taylor's polynomial of this degree, over this much time times `normOf` A. */
const [DEGREE, TURN] = [20, 4];
const WIDTH = 24;
/** The steps in one product grow by this factor after each few restarts that do not converge. */
const [FIRST_STEPS, GROWTH, RESTARTS] = [6, 3, 2];
/** An eigenvalue is exact for a matrix this close, and agrees this well with that of Aᵀ. */
const RESIDUAL = 1e-8;
/**
 * Growth by e to this power is no transient: by Kreiss's theorem, a matrix far closer to A than
 * rounding then has a growing mode.
 */
const LOG_TRANSIENT = 60;

class Flow {
  /** The time of one step. */
  readonly time: number;
  /** The multiplications in one step. */
  readonly work: number;
  private readonly matrix: SparseMatrix;
  private readonly excluded: readonly Float64Array[];
  private readonly terms: Float64Array[];

  constructor(matrix: SparseMatrix, excluded: readonly Float64Array[], norm: number) {
    this.matrix = matrix;
    this.excluded = excluded;
    this.time = TURN / norm;
    this.work = DEGREE * (matrix.values.length + 2 * matrix.size);
    this.terms = [0, 1].map(() => new Float64Array(matrix.size));
  }

  /** x ← e^{time (A − rate)} x. */
  step(x: Float64Array, rate = 0): void {
    for (let k = 1, term = x; k <= DEGREE; k++) {
      term = sparseProduct(this.matrix, term, this.terms[k % 2]);
      const factor = this.time / k;
      for (let i = 0; i < x.length; i++) x[i] += term[i] *= factor;
    }
    removeParts(x, this.excluded);
    scale(x, Math.exp(-rate * this.time));
  }
}

/** √‖A²‖∞, at most. Between phases and speeds, that is much nearer to the largest |λ| than ‖A‖∞. */
function normOf(matrix: SparseMatrix): number {
  const sizes = { ...matrix, values: matrix.values.map(Math.abs) };
  const ones = new Float64Array(matrix.size).fill(1);
  return Math.sqrt(largestMagnitude(sparseProduct(sizes, sparseProduct(sizes, ones))));
}

/**
 * −1 if all eigenvalues are shown to lie left of −`margin`, 1 if one is shown to lie right of `margin`,
 * and otherwise 0. A random vector has some part along each left eigenvector, and cannot shrink faster
 * than that part does.
 */
export function signByFlow(
  matrix: SparseMatrix,
  margin: number,
  options: SearchOptions,
): -1 | 0 | 1 {
  const flow = new Flow(matrix, options.excluded, normOf(matrix));
  const random = seededRandom(1, "flow");
  const x = new Float64Array(matrix.size).map(() => random() - 0.5);
  const [needed, most] = [logRarity(matrix.size), options.budget / flow.work];
  const signAt = (logSize: number, steps: number) => {
    const doubt = margin * flow.time * steps;
    return logSize + doubt < -needed ? -1 : logSize - doubt > LOG_TRANSIENT ? 1 : 0;
  };
  const logSizes = [0];
  for (let steps = 1; steps <= most; steps++) {
    scale(x, 1 / norm(x));
    flow.step(x);
    const logSize = logSizes[steps - 1] + Math.log(norm(x));
    const sign = signAt(logSize, steps);
    if (sign) return sign;
    logSizes.push(logSize);
    // Give up early if the present pace would not get there.
    const pace = (logSize - logSizes[steps >> 1]) / (steps / 2);
    if (steps > most / 20 && !signAt(logSize + pace * most, most)) break;
  }
  return 0;
}

/** The rightmost eigenvalue of a sparse matrix with entries of about 1, or `null` if in doubt. */
export function searchFlow(matrix: SparseMatrix, options: SearchOptions): Found | null {
  const half = { ...options, budget: options.budget / 2 };
  const right = dominant(matrix, normOf(matrix), half);
  // Far from normal matrices, a small residual proves little. Aᵀ must agree.
  const left = right && dominant(sparseTranspose(matrix), normOf(matrix), half);
  if (!right || !left || !(Math.abs(right.real - left.real) <= RESIDUAL)) return null;
  const isSame = Math.abs(right.imaginary - left.imaginary) <= Math.sqrt(RESIDUAL);
  return {
    real: right.real,
    imaginary: right.imaginary,
    residual: RESIDUAL,
    right: () => right.vector,
    vectors: () => (isSame ? { right: right.vector, left: left.vector } : null),
  };
}

function dominant(matrix: SparseMatrix, size: number, { excluded, budget }: SearchOptions) {
  const flow = new Flow(matrix, excluded, size);
  const modulus = ({ real, imaginary }: Complex) => Math.hypot(real, imaginary);
  // The flow is taken relative to the rate found so far, so that it neither overflows nor vanishes.
  for (let steps = FIRST_STEPS, rate = 0, spent = 0; ; steps *= GROWTH) {
    const restarts = arnoldi({
      size: matrix.size,
      width: WIDTH,
      excluded,
      apply(x, out) {
        out.set(x);
        for (let k = 0; k < steps; k++) flow.step(out, rate);
        spent += steps * flow.work + 3 * WIDTH * matrix.size;
      },
      priority: modulus,
      random: seededRandom(1, `flow/${steps}/${excluded.length}`),
    });
    let largest = 1;
    for (let count = 0, last = Infinity; spent + WIDTH * steps * flow.work <= budget; count++) {
      const [top, ...rest] = restarts.next().value ?? [];
      if (!top) return null;
      largest = modulus(top);
      const share = top.residual / largest;
      const isAhead = rest
        .slice(0, 4)
        .every(
          (value) => value.residual <= 1e-11 * largest || modulus(value) + value.residual < largest,
        );
      if (share <= 1e-11 && isAhead) return quotientOf(matrix, excluded, top.vector());
      if (count >= RESTARTS && share > last / 10) break;
      last = share;
    }
    if (spent + WIDTH * GROWTH * steps * flow.work > budget) return null;
    rate += Math.log(largest) / (steps * flow.time);
  }
}

/** Rayleigh's quotient of a unit vector, with Im λ ≥ 0. `null` unless the vector is an eigenvector of A. */
function quotientOf(
  matrix: SparseMatrix,
  excluded: readonly Float64Array[],
  [x, y]: ComplexVector,
) {
  const [ax, ay] = [x, y].map((part) => sparseProduct(matrix, part));
  for (const part of [ax, ay]) removeParts(part, excluded);
  const [real, imaginary] = [dot(x, ax) + dot(y, ay), dot(x, ay) - dot(y, ax)];
  addScaled(ax, -real, x);
  addScaled(ax, imaginary, y);
  addScaled(ay, -real, y);
  addScaled(ay, -imaginary, x);
  if (!(Math.hypot(norm(ax), norm(ay)) <= RESIDUAL)) return null;
  if (imaginary < 0) scale(y, -1);
  return { real, imaginary: Math.abs(imaginary), vector: [x, y] as const };
}

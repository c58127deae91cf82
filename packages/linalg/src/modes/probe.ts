// Arnoldi's method for the roots λ = σ + z near a complex shift σ, after Jarlebring, Meerbergen and
// Michiels (2010). A vector holds the terms x (z s)^k / k! of each unknown, for a time s. T(σ + z) x = 0
// is then an eigenvalue problem for θ = 1 / z, whose products take one solve with T(σ).
//
// No root is overlooked, by the test on the Ritz values' polynomial p that delay/krylov.ts explains.
import { characteristic, embedded } from "../delay/characteristic.js";
import { modulus, Pattern } from "../delay/equation.js";
import { hessenbergVector } from "../eigen/arnoldi.js";
import { logRarity, orthogonalizeComplex } from "../eigen/basis.js";
import { complexEigenvalues } from "../eigen/complex-qr.js";
import type { Complex } from "../eigen/francis.js";
import { seededRandom } from "../random.js";
import { type Factors, factorsOf, product } from "../solve/dense-lu.js";
import type { Factorization } from "../solve/lu.js";
import { norm, scale } from "../solve/vector.js";
import type { Problem } from "./problem.js";
import { RitzValues, type Thetas } from "./ritz-values.js";

/** Taylor's series of e^{−zτ} is cut where its terms fall below this. */
const TRUNCATION = 1e-15;

/** Makes the probes of one problem. Each replaces the one before. */
export class Prober {
  /** The multiplications so far. */
  spent = 0;
  private readonly problem: Problem;
  private readonly pattern: Pattern;
  private factors: Factors | Factorization | null = null;
  private readonly random = seededRandom(1, "probes");

  constructor(problem: Problem) {
    this.problem = problem;
    this.pattern = new Pattern(problem.equation.matrix);
  }

  /** Yields the Ritz values after each of these numbers of steps. They hold within `reach` of the shift. */
  *near(shift: Complex, reach: number, stages: readonly number[]): Generator<RitzValues, void> {
    const { span, equation } = this.problem;
    const factors = this.factorAt(shift);
    if (!factors) return;
    const time = Math.max(span, 1 / Math.max(modulus(shift), reach));
    let width = equation.inertia.some(Boolean) ? 2 : 1;
    for (let k = 1, term = 1; term > TRUNCATION && span; term *= (reach * span) / ++k)
      width = Math.max(width, k);
    const apply = operatorOf(this.problem, factors, shift, time, width);
    // Under delays, the terms of the rotation hold only near 0. Elsewhere it is out of reach anyway.
    const excluded = span && modulus(shift) > reach ? [] : this.rotationAt(shift, time, width);
    const half = width * equation.decays.length;
    const basis = [...excluded];
    const columns: Float64Array[] = [];
    let logBetas = 0;
    let w: Float64Array = new Float64Array(2 * half).map(() => this.random() - 0.5);
    for (let steps = 0; ; steps++) {
      const before = norm(w);
      const parts = orthogonalizeComplex(w, basis);
      const beta = parts[2 * basis.length];
      const isExhausted = basis.length === half || beta <= 8 * Number.EPSILON * before;
      if (steps > 0) {
        columns.push(parts.subarray(2 * excluded.length));
        logBetas += isExhausted ? -Infinity : Math.log(beta);
      }
      if (isExhausted || stages.includes(steps)) {
        const spectrum = ritzOf(columns, isExhausted ? 0 : beta);
        this.spent += 30 * steps ** 3 + 3e4;
        if (!spectrum) return;
        yield new RitzValues(spectrum, shift, reach, logBetas + logRarity(2 * half));
      }
      if (isExhausted || steps === stages.at(-1)) return;
      scale(w, 1 / beta);
      basis.push(w);
      w = apply(w);
      this.spent +=
        2 * factors.fill + (span ? 2 * width * equation.delays.length : 0) + 8 * half * (steps + 4);
    }
  }

  private factorAt(shift: Complex): Factors | null {
    const { equation, logScales } = this.problem;
    const [real, imaginary] = characteristic(equation, this.pattern, -1, logScales, shift);
    const matrix = embedded(this.pattern, real, imaginary);
    if (this.factors && "refactor" in this.factors) this.factors.refactor(matrix.values);
    else this.factors = factorsOf(matrix);
    const { factors } = this;
    this.spent +=
      30 * matrix.values.length +
      (factors && "work" in factors ? 2 * factors.work : matrix.size ** 3 / 3);
    return factors && !factors.singular ? factors : null;
  }

  /** The unit eigenvector of the rotation, at z = −σ. */
  private rotationAt(shift: Complex, time: number, width: number): Float64Array[] {
    const { rotation } = this.problem;
    if (!rotation) return [];
    const half = width * rotation.length;
    const vector = new Float64Array(2 * half);
    for (let k = 0, x = 1, y = 0; k < width; k++) {
      rotation.forEach((part, i) => {
        vector[i * width + k] = part * x;
        vector[half + i * width + k] = part * y;
      });
      const step = -time / (k + 1);
      [x, y] = [
        step * (x * shift.real - y * shift.imaginary),
        step * (x * shift.imaginary + y * shift.real),
      ];
    }
    scale(vector, 1 / norm(vector));
    return [vector];
  }
}

/** Column j holds the real and imaginary part along each vector so far, and then β. */
function ritzOf(columns: readonly Float64Array[], beta: number): Thetas | null {
  const m = columns.length;
  const [re, im] = [new Float64Array(m * m), new Float64Array(m * m)];
  columns.forEach((parts, j) => {
    for (let i = 0; i <= j + 1 && i < m; i++) {
      re[i * m + j] = parts[2 * i];
      im[i * m + j] = parts[2 * i + 1] ?? 0;
    }
  });
  const spectrum = complexEigenvalues(re.slice(), im.slice(), m);
  const residualOf = (theta: Complex) => {
    const [x, y] = hessenbergVector(re, m, theta, im);
    return beta && (beta * Math.hypot(x[m - 1], y[m - 1])) / Math.hypot(norm(x), norm(y));
  };
  return spectrum && { ...spectrum, residualOf };
}

/** θ x_0 = −T(σ)⁻¹ (T(σ + z) − T(σ)) x / z, and θ x_k = x_{k−1} s / k. */
function operatorOf(
  { equation, span }: Problem,
  factors: Factors,
  shift: Complex,
  time: number,
  width: number,
) {
  const { inertia, damping, matrix, delays } = equation;
  const { size, rowStarts, columns, values } = matrix;
  const half = size * width;
  // An arc adds A τ e^{−στ} Σ_k (−τ/s)^k x_k / (k + 1).
  const arcs = span ? delays.length : 0;
  const table = new Float64Array(arcs * width);
  const [cosines, sines] = [new Float64Array(arcs), new Float64Array(arcs)];
  for (let k = 0; k < arcs; k++) {
    let term = values[k] * delays[k] * Math.exp(-shift.real * delays[k]);
    for (let n = 0; n < width; n++, term *= -delays[k] / time)
      table[k * width + n] = term / (n + 1);
    cosines[k] = Math.cos(shift.imaginary * delays[k]);
    sines[k] = -Math.sin(shift.imaginary * delays[k]);
  }
  const sums = new Float64Array(2 * size);
  return (x: Float64Array): Float64Array => {
    const out = new Float64Array(2 * half);
    for (let i = 0, at = 0; i < size; i++, at += width) {
      const m = inertia[i];
      const ownRe = 2 * m * shift.real + damping[i];
      const ownIm = 2 * m * shift.imaginary;
      let re = ownRe * x[at] - ownIm * x[half + at] + (m && (m * x[at + 1]) / time);
      let im = ownRe * x[half + at] + ownIm * x[at] + (m && (m * x[half + at + 1]) / time);
      for (let k = rowStarts[i]; arcs && k < rowStarts[i + 1]; k++) {
        const a = product(table, k * width, x, columns[k] * width, width);
        const b = product(table, k * width, x, half + columns[k] * width, width);
        re += cosines[k] * a - sines[k] * b;
        im += cosines[k] * b + sines[k] * a;
      }
      sums[i] = -re;
      sums[size + i] = -im;
    }
    factors.solve(sums, sums);
    for (let i = 0, at = 0; i < 2 * size; i++, at += width) {
      out[at] = sums[i];
      for (let k = 1; k < width; k++) out[at + k] = (x[at + k - 1] * time) / k;
    }
    return out;
  };
}

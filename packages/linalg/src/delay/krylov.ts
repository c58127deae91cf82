// Arnoldi's method on a resolvent, with a test that it has missed no eigenvalue in a region.
//
// After m steps from v, the next unit vector is p(R) v, where p(μ) = Π (μ − θ_j) / β_j runs over the
// Ritz values. So an eigenvalue μ with the unit left vector y has |p(μ)| |yᵀv| ≤ 1, however far R is
// from normal. As v is random, |yᵀv| < δ / √n only with a chance of about δ. Where |p| > √n / δ there
// is thus no eigenvalue. In a region without Ritz values, |p| is least on the boundary.
import { logRarity, orthogonalize } from "../eigen/basis.js";
import { type Complex, hessenbergEigenvalues, type Spectrum } from "../eigen/francis.js";
import { seededRandom } from "../random.js";
import { addScaled, dot, norm, scale } from "../solve/vector.js";
import { modulus, quotient } from "./equation.js";
import type { Resolvent } from "./resolvent.js";

const MOST_POINTS = 20000;

/** A root λ = σ − 1 / θ. It stands for its conjugate too. */
export interface Estimate extends Complex {
  /** Whether it has converged. Ask before the next step. */
  isSettled(): boolean;
}

export class Krylov {
  /** Whether the vectors span all that the start can reach, so that the Ritz values are exact. */
  isExhausted = false;
  private readonly resolvent: Resolvent;
  private readonly shift: number;
  private readonly excluded: Float64Array | null;
  private readonly basis: Float64Array[] = [];
  /** The start's length, and then the columns of the Hessenberg matrix, each ending in its β. */
  private readonly columns: Float64Array[] = [];
  private ritz: Spectrum = { real: new Float64Array(0), imaginary: new Float64Array(0) };
  private logBetas = 0;

  /** `excluded` is a unit eigenvector, whose eigenvalue is left out. */
  constructor(resolvent: Resolvent, shift: number, excluded: Float64Array | null) {
    this.resolvent = resolvent;
    this.shift = shift;
    this.excluded = excluded;
    const random = seededRandom(1, "characteristic roots");
    this.adopt(new Float64Array(resolvent.size).map(() => random() - 0.5));
  }

  /** Goes on to this many steps. Returns the estimates of roots with Im λ ≥ 0, the rightmost first. */
  advance(steps: number): Estimate[] {
    const { basis, columns, resolvent } = this;
    while (columns.length <= steps && !this.isExhausted) {
      const next = new Float64Array(resolvent.size);
      resolvent.apply(basis[basis.length - 1], next);
      this.logBetas += Math.log(this.adopt(next));
    }
    const m = columns.length - 1;
    const h = new Float64Array(m * m);
    for (let j = 0; j < m; j++) {
      for (let i = 0; i <= j + 1 && i < m; i++) h[i * m + j] = columns[j + 1][i];
    }
    const ritz = this.logBetas < Infinity && hessenbergEigenvalues(h, m);
    if (!ritz) return [];
    this.ritz = ritz;
    const roots: Estimate[] = [];
    for (let j = 0; j < m; j++) {
      const theta = { real: ritz.real[j], imaginary: ritz.imaginary[j] };
      const square = theta.real ** 2 + theta.imaginary ** 2;
      if (theta.imaginary < 0 || square === 0) continue;
      roots.push({
        real: this.shift - theta.real / square,
        imaginary: theta.imaginary / square,
        // |p| passes 1 within a millionth of θ.
        isSettled: () => this.logSize({ ...theta, real: theta.real * (1 + 1e-6) }).value > 0,
      });
    }
    return roots.sort((a, b) => b.real - a.real);
  }

  /** Whether no eigenvalue has Re λ ≥ `line` and |λ| ≤ `radius`, given that no estimate has. */
  clears(line: number, radius: number): boolean {
    if (this.isExhausted || line >= radius) return true;
    const needed = logRarity(this.resolvent.size);
    const height = Math.sqrt(radius ** 2 - line ** 2);
    const corner = Math.atan2(height, line);
    // Up the line and back along the arc. The lower half is the mirror image.
    for (let count = 0, way = 0; count < MOST_POINTS; count++) {
      const angle = corner - (way - height) / radius;
      if (angle < 0) return true;
      const [x, y] =
        way < height ? [line, way] : [radius * Math.cos(angle), radius * Math.sin(angle)];
      const mu = quotient({ real: 1, imaginary: 0 }, { real: this.shift - x, imaginary: -y });
      const { value, slope, nearest } = this.logSize(mu);
      if (!(value > needed + 0.5)) return false;
      // Within half the way to the nearest θ, log |p| falls at most twice as fast as it can here.
      const stride = Math.min(nearest, (value - needed) / slope) / 2;
      way += stride / (modulus(mu) * (modulus(mu) + stride));
    }
    return false;
  }

  /** log |p(μ)|, a bound on its slope, and the distance to the nearest Ritz value. */
  private logSize(mu: Complex) {
    const { real, imaginary } = this.ritz;
    let value = -this.logBetas;
    let product = 1;
    let slope = 0;
    let nearest = Infinity;
    for (let j = 0; j < real.length; j++) {
      const x = mu.real - real[j];
      const y = mu.imaginary - imaginary[j];
      const distance = Math.sqrt(x * x + y * y);
      slope += 1 / distance;
      if (distance < nearest) nearest = distance;
      product *= distance;
      if (product > 1e-100 && product < 1e100) continue;
      value += Math.log(product);
      product = 1;
    }
    return { value: value + Math.log(product), slope, nearest };
  }

  /** Makes `w` the next unit vector. Returns its β. */
  private adopt(w: Float64Array): number {
    const { basis, excluded } = this;
    if (excluded) addScaled(w, -dot(excluded, w), excluded);
    const before = norm(w);
    const parts = orthogonalize(w, basis, basis.length);
    const beta = parts[basis.length];
    this.columns.push(parts);
    this.isExhausted =
      basis.length === w.length - (excluded ? 1 : 0) || beta <= 8 * Number.EPSILON * before;
    if (this.isExhausted) return 0;
    if (excluded) addScaled(w, -dot(excluded, w), excluded);
    scale(w, 1 / beta);
    basis.push(w);
    return beta;
  }
}

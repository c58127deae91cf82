import { modulus, quotient } from "../delay/equation.js";
import type { Complex, Spectrum } from "../eigen/francis.js";

/** A closed rectangle of the complex plane. */
export interface Box {
  readonly left: number;
  readonly right: number;
  readonly bottom: number;
  readonly top: number;
}

/** The halves of a box, cut across its longer side: the upper or left one first. */
export function halves(box: Box): [Box, Box] {
  const [x, y] = [(box.left + box.right) / 2, (box.bottom + box.top) / 2];
  return box.right - box.left > box.top - box.bottom
    ? [
        { ...box, right: x },
        { ...box, left: x },
      ]
    : [
        { ...box, bottom: y },
        { ...box, top: y },
      ];
}

/** Ritz values θ, with ‖R x − θ x‖ for the unit vector of each. */
export interface Thetas extends Spectrum {
  residualOf(theta: Complex): number;
}

const RESIDUAL = 1e-11;
const MOST_CELLS = 3000;
/** A settled value passes the test by this much, in log |p|, which leaves room for the cells around it. */
const ROOM = 3;

/** A root has settled once it is known to within this. */
const toleranceAt = (root: Complex) => 1e-8 * modulus(root) + 1e-13;

/** What a probe at the shift σ has seen. A root σ + z has log Π_j |1 / z − θ_j| ≤ `level`. */
export class RitzValues {
  /** The roots within reach that have settled. */
  readonly roots: Complex[] = [];
  /** The multiplications that tests have taken. */
  spent = 0;
  private readonly unsettled: Complex[] = [];
  private readonly thetas: Spectrum;
  private readonly sizes: Float64Array;
  /** The radius around each settled root that is left out of the tests, times |θ|. */
  private readonly holes: Float64Array;
  private readonly shift: Complex;
  private readonly level: number;

  constructor(thetas: Thetas, shift: Complex, reach: number, level: number) {
    this.thetas = thetas;
    this.shift = shift;
    this.level = level;
    this.sizes = thetas.real.map((real, j) => Math.hypot(real, thetas.imaginary[j]));
    this.holes = new Float64Array(this.sizes.length);
    this.holes = this.sizes.map((size, j) => {
      if (!(size * reach >= 1)) return 0;
      const theta = { real: thetas.real[j], imaginary: thetas.imaginary[j] };
      const z = quotient({ real: 1, imaginary: 0 }, theta);
      const root = { real: shift.real + z.real, imaginary: shift.imaginary + z.imaginary };
      const hole = toleranceAt(root);
      // Once the distinct roots have converged, p is large beside every further Ritz value, root or not.
      const isSettled =
        this.leastLog(root.real + hole, root.imaginary, 0) > level + ROOM &&
        thetas.residualOf(theta) <= RESIDUAL * size;
      (isSettled ? this.roots : this.unsettled).push(root);
      return isSettled ? hole * size : 0;
    });
  }

  /** How many estimates in the box have not settled. */
  unsettledIn({ left, right, bottom, top }: Box): number {
    return this.unsettled.filter(
      ({ real: x, imaginary: y }) => x >= left && x <= right && y >= bottom && y <= top,
    ).length;
  }

  /** Whether the box, which must be within reach, holds no roots but the settled ones. */
  clears(box: Box): boolean {
    if (this.level === -Infinity) return true;
    if (this.unsettledIn(box)) return false;
    const cells = [box];
    for (const cell of cells) {
      const [x, y] = [(cell.left + cell.right) / 2, (cell.bottom + cell.top) / 2];
      if (this.leastLog(x, y, Math.hypot(cell.right - x, cell.top - y)) > this.level) continue;
      if (cells.length > MOST_CELLS || !(this.leastLog(x, y, 0) > this.level + 1)) return false;
      cells.push(...halves(cell));
    }
    return true;
  }

  /** A lower bound of log Π_j |1 − z θ_j| / |z| on a disc, outside the holes. */
  private leastLog(real: number, imaginary: number, radius: number): number {
    const { thetas, sizes, holes } = this;
    const [x, y] = [real - this.shift.real, imaginary - this.shift.imaginary];
    let log = -sizes.length * Math.log(Math.hypot(x, y) + radius);
    let product = 1;
    for (let j = 0; j < sizes.length; j++) {
      const a = 1 - x * thetas.real[j] + y * thetas.imaginary[j];
      const b = x * thetas.imaginary[j] + y * thetas.real[j];
      product *= Math.max(Math.sqrt(a * a + b * b) - radius * sizes[j], holes[j]);
      if (product > 1e-100 && product < 1e100) continue;
      log += Math.log(product);
      product = 1;
    }
    this.spent += 12 * sizes.length;
    return log + Math.log(product);
  }
}

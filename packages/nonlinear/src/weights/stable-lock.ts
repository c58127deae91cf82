// Stable weights under delays, where the least change is not stable or decays too slowly. Another Ω may
// do, or other weights at the same Ω, so this surveys the frequencies and then searches at a few of them.
import { type Budget, untilStopped } from "./budget.js";
import { cheapened } from "./cheapest.js";
import type { Setting } from "./conflict.js";
import { DecaySearch } from "./decay-search.js";
import { FrequencySearch } from "./frequency-search.js";
import { priceOf } from "./pricing.js";
import { type Lock, Prober } from "./probe.js";
import type { Engine } from "./programme.js";
import { nothingYet, type StableWeights, stableWeights } from "./stable-weights.js";

/** The survey ends after this many locks, which lie at least this share of a stride apart. */
const [MOST_LOCKS, SPACING] = [48, 1 / 8];
/** Weights are searched at this many of the cheapest of them, and of the fastest. */
const MOST_STARTS = 2;
/** The best Ω is then moved this often, by ever smaller steps. */
const MOST_MOVES = 12;
/** Each stage may take this share of the work that is left. */
const SHARE = 1 / 3;

/** The cheapest weights found that are stable and decay at `minDecay`, at any Ω. Nothing is proven. */
export function stableLock(
  setting: Setting,
  engine: Engine,
  budget: Budget,
  cheapest: Lock,
  minDecay?: number,
): StableWeights {
  const found = nothingYet();
  // The survey's locks and bounds are those of the rates, which say nothing of a curved cost.
  const isStraight = setting.problem.shape === "straight";
  const best = { cost: Infinity, frequency: 0 };
  const searchAt = ({ equations }: Lock, part: Budget) =>
    new DecaySearch({ ...setting, equations }, engine, part);
  const offer = (lock: Lock, rate: number | null) => {
    const cost = priceOf(setting.problem, lock.equations, lock);
    if (cost >= best.cost) return;
    Object.assign(best, { cost, frequency: lock.equations.frame });
    Object.assign(found, { solution: lock, rate });
  };

  const seen: { lock: Lock; cost: number; decay: number }[] = [];
  const surveyBudget = budget.part(SHARE);
  const survey = new FrequencySearch(setting, engine, surveyBudget);
  const spacing = SPACING * survey.stride;
  const knows = (low: number, high: number) =>
    seen.some(
      ({
        lock: {
          equations: { frame },
        },
      }) => frame - spacing <= low && high <= frame + spacing,
    );
  const take = (lock: Lock) => {
    const { cost, decay } = searchAt(lock, surveyBudget).measure(lock);
    seen.push({ lock, cost, decay });
    found.fastestDecay = Math.max(found.fastestDecay, decay);
    if (decay > 0 && decay >= (minDecay ?? 0)) offer(lock, minDecay || null);
  };
  found.stoppedBy = untilStopped(() => {
    take(cheapest);
    for (const lock of survey.presentLocks()) if (best.cost > 0) take(lock);
    survey.run({
      most: () => (seen.length < MOST_LOCKS ? (isStraight ? best.cost : Infinity) : 0),
      take: (lock) => void (knows(lock.equations.frame, lock.equations.frame) || take(lock)),
      knows,
    });
  });

  const improve = (lock: Lock | null) => {
    budget.check();
    if (!lock || (isStraight && priceOf(setting.problem, lock.equations, lock) >= best.cost))
      return;
    const search = searchAt(lock, budget.part(SHARE));
    const cheap = isStraight ? lock : cheapened(engine, search.setting, lock).solution;
    const here = stableWeights(search, cheap, minDecay);
    found.fastestDecay = Math.max(found.fastestDecay, here.fastestDecay);
    found.stoppedBy ??= here.stoppedBy;
    if (here.solution) offer({ ...here.solution, equations: lock.equations }, here.rate);
  };
  const stoppedBy = untilStopped(() => {
    const cheap = [...seen].sort((a, b) => a.cost - b.cost);
    const fast = [...seen].sort((a, b) => Math.sign(b.decay - a.decay) || 0);
    const starts = cheap.slice(0, MOST_STARTS).flatMap((start, k) => [start, fast[k]]);
    for (const lock of new Set([cheapest, ...starts.map(({ lock }) => lock)])) improve(lock);
    // Without a rate to keep, moving Ω would only lead to the edge of stability.
    if (!minDecay || !found.solution) return;
    const prober = new Prober(setting, engine, budget);
    for (let move = 0, step = spacing; move < MOST_MOVES; move++) {
      const before = best.cost;
      improve(prober.polish(best.frequency + step, cheapest.sizes));
      if (best.cost === before) step *= step > 0 ? -1 : -1 / 2;
    }
  });
  return { ...found, stoppedBy: stoppedBy ?? found.stoppedBy };
}

import { findTuning, verdictOf } from "@ks/control";
import { type Host, type LoadedNetwork, loadCost, loadSystem } from "@ks/inputs";
import { writeTable } from "@ks/io";
import { KsError } from "@ks/linalg";
import { exactFamily, type Verification, verifyAsync, WeakCouplingError } from "@ks/nonlinear";
import type { OscillatorSystem, Tuning, TuningOptions } from "@ks/tuning";
import { commandLine, delayedRun, spellFlags } from "../command.js";
import { ignoresDelay, isFile, type Scene, type Source, wordOf } from "../scene.js";
import type { Answer, Field, Refusal } from "./answer.js";
import { checkDelayable, hostOf } from "./network.js";
import { targetSource } from "./target.js";

/** What is known at once, and the slower check that completes it. */
export interface Solution {
  readonly answer: Answer;
  readonly check?: (signal: AbortSignal) => Promise<Answer>;
}

/** Multiples of the advised coupling, tried in turn: just above the least one may be unstable. */
const STRONGER = [1, 1.25, 1.6, 2.5, 5];

/** Does for a scene what `ks tune` does for its flags. A refusal keeps all that came before it. */
export async function solve(scene: Scene, loading: Promise<LoadedNetwork>): Promise<Solution> {
  const { coupling, method, seed, delay: delays = 0 } = scene;
  let known: Answer = { method, ignoresDelay: ignoresDelay(scene), final: true, notes: [] };
  let field: Field | undefined = "network";
  try {
    const network = await loading;
    known = { ...known, notes: network.notes };
    if (delays) checkDelayable(network);
    field = "target";
    const source = targetSource(scene, network);
    // Two files may share a name, so each word sees only its own.
    const sources: Record<string, Source> = { frequencies: scene.frequencies, target: source };
    let own: Host | undefined;
    const host: Host = {
      exists: (path) => own?.exists(path) ?? false,
      read: (path) => (own as Host).read(path),
    };
    const words = { frequencies: wordOf(scene.frequencies), target: wordOf(source) };
    const { system, targetAt, notes } = await loadSystem(
      { ...words, network, coupling, seed, ...(delays && { delays }) },
      {
        host,
        onWord(key, { notes }) {
          known = { ...known, notes };
          own = hostOf(sources[key] ?? "");
          if (key === "frequencies" || key === "target") field = key;
        },
      },
    );
    const target = targetAt();
    const { labels, directed } = system.network;
    const { frequencies } = system;
    const oscillators = { labels, directed, frequencies, coupling, delays, target };
    known = { ...known, notes, oscillators };

    // The cost comes last and apart, so that the oscillators stay on show while it is mistyped.
    field = "cost";
    const { cost } = await loadCost(scene.cost, network, { seed });
    const read = [scene.network, scene.frequencies, ...(method === "none" ? [] : [source])];
    const files = read.filter(isFile);
    known = { ...known, command: { line: commandLine(scene, source), files } };

    field = undefined;
    return await tune(scene, known, system, { target, cost, seed });
  } catch (error) {
    return { answer: { ...known, refusal: refusalOf(error, field) } };
  }
}

type Goal = TuningOptions & { readonly target: Float64Array };

async function tune(
  scene: Scene,
  known: Answer,
  system: OscillatorSystem,
  goal: Goal,
): Promise<Solution> {
  const { method } = known;
  const assumed = known.ignoresDelay ? { ...system, delays: null } : system;
  let tuning: Tuning | undefined;
  try {
    if (method !== "none") tuning = await findTuning(assumed, { ...goal, method });
  } catch (error) {
    if (error instanceof WeakCouplingError) return tooWeak(known, error, system, goal);
    throw error;
  }
  const tuned = { ...known, tuning, notes: [...known.notes, ...(tuning?.notes ?? [])] };
  return {
    answer: { ...tuned, final: false },
    async check(signal) {
      const { target, seed } = goal;
      try {
        const verification = await verifyAsync(system, tuning ?? { target }, {
          seed,
          signal,
          fromPresent: tuning !== undefined && !known.ignoresDelay,
        });
        const notes = [...tuned.notes, ...verification.notes];
        let { command } = known;
        if (known.ignoresDelay && command && tuning) {
          const run = delayedRun(scene, tuning.collectiveFrequency, verification.time);
          command = { ...command, line: `${command.line}\n${run}` };
        }
        const verified = {
          ...tuned,
          command,
          verification,
          notes,
          table: tuning && tableOf(tuning, known.ignoresDelay ? undefined : verification),
        };
        // Where no lags at all could lock the target, the method is not what is at fault.
        const weak = verification.outcome === "slipping" && weaknessOf(system, goal);
        return weak ? await tooWeak(verified, weak, system, goal).check(signal) : verified;
      } catch (error) {
        signal.throwIfAborted();
        return { ...tuned, refusal: refusalOf(error) };
      }
    },
  };
}

function weaknessOf(system: OscillatorSystem, { target }: Goal): WeakCouplingError | undefined {
  try {
    exactFamily(system, target);
  } catch (error) {
    if (error instanceof WeakCouplingError) return error;
    if (!(error instanceof KsError)) throw error;
  }
  return undefined;
}

function tooWeak(
  known: Answer,
  error: WeakCouplingError,
  system: OscillatorSystem,
  goal: Goal,
): Required<Solution> {
  const { message, minimumCoupling, suggestedCoupling } = error;
  const [fast, slow] = error.figures.nodes as string[];
  const answerWith = (workingCoupling?: number): Answer => ({
    ...known,
    refusal: { message, weakness: { fast, slow, minimumCoupling, workingCoupling } },
  });
  return {
    answer: { ...answerWith(), final: false },
    async check(signal) {
      for (const factor of STRONGER) {
        const coupling = Number((factor * suggestedCoupling).toPrecision(3));
        if (await works({ ...system, coupling }, goal, signal)) return answerWith(coupling);
      }
      return answerWith();
    },
  };
}

async function works(system: OscillatorSystem, goal: Goal, signal: AbortSignal): Promise<boolean> {
  try {
    const tuning = await findTuning(system, goal);
    if (verdictOf(tuning, null).status === "bad") return false;
    const verification = await verifyAsync(system, tuning, {
      seed: goal.seed,
      signal,
      fromPresent: false,
    });
    return verdictOf(tuning, verification).reached === true;
  } catch (error) {
    if (error instanceof KsError) return false;
    throw error;
  }
}

function tableOf({ labels, lags, frequencies, target }: Tuning, verification?: Verification) {
  return writeTable({
    label: labels,
    lag: lags,
    frequency: frequencies,
    target,
    ...(verification?.locked && { phase: verification.phases }),
  });
}

/** Some faults of the network and of the cost show only while tuning. */
function refusalOf(error: unknown, field?: Field): Refusal {
  if (!(error instanceof KsError)) throw error;
  const { code } = error;
  const message = spellFlags(error.message);
  if (code === "bad-expression") return { message, field: "cost" };
  if (code === "disconnected") return { message, field: "network", disconnected: true };
  return { message, field };
}

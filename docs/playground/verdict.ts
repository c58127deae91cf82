import { type JudgedTuning, verdictOf as judge, type TuningVerdict } from "@ks/control";
import type { Verification } from "@ks/nonlinear";
import { radians, rounded } from "./format.js";
import { type Scene, withReading } from "./scene.js";
import type { Answer, Refusal } from "./tuner/answer.js";

/** An answer in words. */
export interface Verdict {
  readonly tone: "good" | "warning" | "bad" | "pending";
  readonly headline: string;
  readonly detail: string;
  /** A change of the scene that helps. */
  readonly remedy?: Remedy;
}

interface Remedy {
  readonly label: string;
  apply(scene: Scene): Scene;
}

/** Without lags, or with lags that ignore the delay, nothing is promised, so a miss is judged as mildly as the linear method's. */
const UNTUNED: JudgedTuning = {
  method: "linear",
  stability: { verdict: "unknown", growthRate: null },
};

const USE_EXACT: Remedy = {
  label: "Tune exactly",
  apply: (scene) => ({ ...scene, method: "exact", ignoreDelay: false }),
};
const USE_DELAY: Remedy = { ...USE_EXACT, label: "Tune with the delay" };
const KEEP_LARGEST: Remedy = {
  label: "Keep the largest part",
  apply: (scene) => withReading(scene, { largestComponent: true }),
};

export function verdictOf(answer: Answer): Verdict {
  const { refusal, tuning, verification, method, ignoresDelay } = answer;
  if (refusal) return refused(refusal, answer);
  const judged = judge(tuning && !ignoresDelay ? tuning : UNTUNED, verification ?? null);
  const { outcome, status: tone } = judged;
  if (outcome === "unstable" || outcome === "marginal") {
    return {
      tone,
      headline: outcome === "unstable" ? "The target is unstable" : "The target is only marginal",
      detail:
        `These lags balance every node on the target, but a disturbance ` +
        `${outcome === "unstable" ? "grows" : "may not die out"}. ` +
        "Try a stronger coupling, or bring neighbours closer in phase.",
    };
  }
  if (verification) {
    const verdict = simulated(judged, verification, answer);
    if (verdict.tone === "good") return verdict;
    if (ignoresDelay) return { ...verdict, remedy: USE_DELAY };
    return method === "exact" ? verdict : { ...verdict, remedy: USE_EXACT };
  }
  const isStable = method === "exact" && outcome === "not-simulated";
  return {
    tone: "pending",
    headline: isStable ? "The target is stable" : "Simulating…",
    detail: "A simulation from a disturbed start is checking where the network ends up.",
  };
}

function simulated(judged: TuningVerdict, { maxError }: Verification, answer: Answer): Verdict {
  const { outcome, status: tone } = judged;
  const { method, tuning, ignoresDelay } = answer;
  const cause = {
    none: "Without lags, the frequencies and the wiring alone decide what the network does.",
    linear: "The paper's lags take sin x for x, which holds only while angles are small.",
    exact: "The target is a locked state, but a disturbance of 0.1 rad is enough to leave it.",
    undelayed:
      "These lags were tuned as if there were no delay, but each node hears where its neighbours were a while ago.",
  }[ignoresDelay ? "undelayed" : method];
  if (outcome === "slipping") {
    return { tone, headline: "The network does not lock", detail: cause };
  }
  if (outcome === "out-of-budget") {
    const detail = "The simulation ran out of budget before the phases locked or slipped.";
    return { tone, headline: "Not verified", detail };
  }
  if (outcome === "off-target") {
    return { tone, headline: `Locks ${radians(maxError)} off the target`, detail: cause };
  }
  const state =
    !ignoresDelay && tuning?.stability.verdict === "stable" ? "The state is stable. " : "";
  return {
    tone,
    headline: "Target reached",
    detail: `${state}Disturbed in a simulation, the network comes back to the target.`,
  };
}

function refused(refusal: Refusal, { final, method, ignoresDelay }: Answer): Verdict {
  const { field, message, weakness, disconnected } = refusal;
  if (field) {
    const detail = "Nothing is tuned until that is mended. The reason stands beside the field.";
    return {
      tone: "bad",
      headline: `Check the ${field}`,
      detail,
      remedy: disconnected ? KEEP_LARGEST : undefined,
    };
  }
  if (!weakness) return { tone: "bad", headline: "No answer", detail: message };
  const { fast, slow, minimumCoupling, workingCoupling } = weakness;
  const action = method === "exact" && !ignoresDelay ? "Use" : "Tune exactly at";
  const hopeless = final && workingCoupling === undefined;
  return {
    tone: "bad",
    headline: "The coupling is too weak",
    detail:
      `A lag can turn the pull on a node, but not strengthen it. Node “${fast}” is too fast and ` +
      `node “${slow}” too slow to meet below a coupling of ${rounded(minimumCoupling)}.` +
      (hopeless ? " No stronger one that was tried holds this target: narrow it." : ""),
    remedy:
      workingCoupling === undefined
        ? undefined
        : {
            label: `${action} coupling ${workingCoupling}`,
            apply: (scene) => ({ ...USE_EXACT.apply(scene), coupling: workingCoupling }),
          },
  };
}

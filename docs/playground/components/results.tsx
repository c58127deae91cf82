import type { FromPresent } from "@ks/nonlinear";
import type { Tuning } from "@ks/tuning";
import { computed } from "vue";
import { spellFlags } from "../command.js";
import { paintLags } from "../draw/lags.js";
import type { Surface } from "../draw/paint.js";
import { radians, rounded } from "../format.js";
import type { Session } from "../session.js";
import type { Answer } from "../tuner/answer.js";
import { component } from "./component.js";
import { Layer } from "./layer.js";

const OPTIMALITY = { proven: "proven least", searched: "least found", pinned: "pinned" };

const optimalityText = ({ optimality, provenOver }: Tuning["cost"]) =>
  provenOver === "restoring" ? "least on restoring roots" : OPTIMALITY[optimality];

type Figure = readonly [name: string, value: string | undefined, remark: string];

const SWITCHED_ON: Record<FromPresent["outcome"], string> = {
  reached: "gets there",
  "as-verified": "same miss",
  elsewhere: "elsewhere",
  slipping: "no lock",
  undecided: "undecided",
};

function figuresOf(answer: Partial<Answer>): Figure[] {
  const { tuning, verification, refusal, method, ignoresDelay } = answer;
  // What a tuning says of the system without its delay does not hold with it.
  const valid = ignoresDelay ? undefined : tuning;
  const present = verification?.fromPresent;
  const start = present?.start === "lock" ? "from the untuned lock" : "from equal phases";
  const optimality = valid ? optimalityText(valid.cost) : "ignoring the delay";
  const least = valid?.minimumCoupling ?? refusal?.weakness?.minimumCoupling;
  const rate = valid?.stability.growthRate ?? null;
  const growth = rate === null ? "" : `growth rate ${rounded(rate, 3)}`;
  const outcome = verification?.outcome === "slipping" ? "no lock" : "undecided";
  return [
    ["Cost", tuning && rounded(tuning.cost.value, 6), tuning ? optimality : ""],
    [
      "Largest error",
      verification && (verification.locked ? radians(verification.maxError) : outcome),
      verification ? "in simulation" : "",
    ],
    [
      "Stability",
      valid?.stability.verdict,
      valid && method === "linear" ? "in the linear model" : growth,
    ],
    ["Switched on", present ? SWITCHED_ON[present.outcome] : undefined, present ? start : ""],
    [
      "Least coupling",
      least === undefined ? undefined : rounded(least),
      least === undefined ? "" : "for this target",
    ],
  ];
}

/** The figures of a tuning, its lags, and the notes that came with it. */
export const Results = component<{ session: Session }>(["session"], ({ session }) => {
  const { answer, selected, labels, settled } = session;
  const tuning = computed(() => answer.value?.tuning);

  const paint = (surface: Surface) =>
    paintLags(surface, tuning.value?.lags ?? new Float64Array(1), selected.value);

  return () => (
    <section class="results" aria-label="The tuning" aria-busy={!settled.value}>
      <dl>
        {figuresOf(answer.value ?? {}).map(([name, value, remark]) => (
          <div key={name}>
            <dt>{name}</dt>
            <dd class="value">{value ?? "–"}</dd>
            <dd>{remark}</dd>
          </div>
        ))}
      </dl>
      <figure>
        <div
          class="bars"
          role="img"
          aria-label="A bar for each node's lag. The table has the numbers."
        >
          <Layer paint={paint} />
        </div>
        <figcaption>
          <b>Lags</b> in radians, node by node.
          <br />
          {tuning.value
            ? `Node ${labels.value[selected.value]} has ${rounded(tuning.value.lags[selected.value])}.`
            : "None is set."}
        </figcaption>
      </figure>
      <ul class="notes">
        {answer.value?.notes.map((note) => (
          <li>{spellFlags(note)}</li>
        ))}
      </ul>
    </section>
  );
});

import { computed, onMounted, onUnmounted, ref, shallowRef, watch } from "vue";
import { Animator } from "./motion/client.js";
import type { Drawing } from "./motion/drawing.js";
import type { Frame } from "./motion/motion.js";
import type { Preset } from "./presets.js";
import { isDragged, networkKey, type Scene } from "./scene.js";
import type { Answer, Oscillators } from "./tuner/answer.js";
import { Tuner } from "./tuner/client.js";
import { verdictOf } from "./verdict.js";

/** How far from the target a new network starts, in radians: enough to watch it fall into place. */
const OPENING_DISTURBANCE = 1.2;

export type Session = ReturnType<typeof useSession>;

/** The state of a playground, tied to its two workers for the life of the calling component. */
export function useSession(preset: Preset) {
  const scene = shallowRef(preset.scene);
  const answered = shallowRef<{ answer: Answer; scene: Scene }>();
  /** What is on the stage: the last scene that had oscillators. */
  const staged = shallowRef<{ key: string; oscillators: Oscillators }>();
  const drawing = shallowRef<Drawing>();
  const frame = shallowRef<Frame>();
  const selected = ref(0);
  const together = ref(preset.together ?? false);
  const playing = ref(false);
  const speed = ref(1);
  let tuner: Tuner | undefined;
  let animator: Animator | undefined;
  let restartFor: Scene | undefined;

  function show(answer: Answer, solved: Scene): void {
    answered.value = { answer, scene: solved };
    const { oscillators, tuning, verification } = answer;
    if (!oscillators) return;
    const { frequencies, coupling, delays, target } = oscillators;
    const drive = {
      ...{ frequencies, coupling, delays, target },
      lags: tuning?.lags ?? (0 as const),
      startFrequency: tuning?.collectiveFrequency,
    };
    const key = networkKey(solved);
    const before = staged.value?.key === key ? staged.value.oscillators : undefined;
    // Groups belong to the preset that had them.
    if (staged.value && !before && solved !== restartFor) together.value = false;
    // Keeping the old labels spares the page from listing the nodes again on every drag.
    const { labels } = before ?? oscillators;
    staged.value = { key, oscillators: { ...oscillators, labels } };
    if (!before) [drawing.value, frame.value, selected.value] = [undefined, undefined, 0];
    animator?.change(before ? { drive } : { scene: solved, drive });
    if (!before || solved === restartFor) {
      animator?.change({ disturbance: { size: OPENING_DISTURBANCE, phases: target } });
      restartFor = undefined;
    }
    // Without animation, the stage shows where the simulation ended.
    if (verification && !playing.value) {
      const phases = verification.phases.map((phase) => phase + target[0]);
      animator?.change({ disturbance: { size: 0, phases } });
    }
  }

  onMounted(() => {
    tuner = new Tuner(
      () => new Worker(new URL("./tuner/worker.ts", import.meta.url), { type: "module" }),
      show,
    );
    animator = new Animator(
      () => new Worker(new URL("./motion/worker.ts", import.meta.url), { type: "module" }),
      (reply) => {
        frame.value = reply.frame;
        drawing.value = reply.drawing ?? drawing.value;
      },
    );
    playing.value = !matchMedia("(prefers-reduced-motion: reduce)").matches;
    tuner.ask(scene.value);
  });
  onUnmounted(() => {
    tuner?.close();
    animator?.close();
  });
  watch(scene, (next) => tuner?.ask(next));

  const answer = computed(() => answered.value?.answer);
  const oscillators = computed(() => staged.value?.oscillators);
  const isStaged = computed(() => staged.value?.key === networkKey(scene.value));
  /** Whether the stage shows what was asked for, and not what came before a slow or refused input. */
  const live = computed(() => answer.value?.oscillators !== undefined && isStaged.value);
  watch(
    () => (playing.value && live.value ? speed.value : 0),
    (pace) => {
      if (animator) animator.speed = pace;
    },
  );

  return {
    ...{ scene, answer, oscillators, live, drawing, frame, selected, together, playing, speed },
    labels: computed(() => oscillators.value?.labels ?? []),
    verdict: computed(() => answer.value && verdictOf(answer.value)),
    /** Whether the answer is that of the present scene, and complete. */
    settled: computed(() => answered.value?.scene === scene.value && answered.value.answer.final),
    /** Dragged phases are drawn at once, ahead of the worker's answer. */
    target: computed((): ArrayLike<number> | undefined => {
      const { target } = scene.value;
      const fits =
        isDragged(target) && isStaged.value && target.length === oscillators.value?.labels.length;
      return fits ? target : oscillators.value?.target;
    }),
    change(changes: Partial<Scene>): void {
      scene.value = { ...scene.value, ...changes };
    },
    /** Sets a whole scene, whose oscillators owe nothing to those before. */
    restart(next: Scene): void {
      restartFor = { ...next };
      scene.value = restartFor;
    },
    /** Moves each phase by up to `size` radians, from where it is or from its target. */
    disturb(size: number, from: "here" | "target" = "here"): void {
      const phases = from === "target" ? oscillators.value?.target : undefined;
      animator?.change({ disturbance: { size, phases } });
    },
  };
}

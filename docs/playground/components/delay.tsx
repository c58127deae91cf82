import { parseNumber } from "@ks/io";
import { computed, ref, watch } from "vue";
import { isChecked, valueIn } from "../browser.js";
import { MOST } from "../limits.js";
import type { Session } from "../session.js";
import { component } from "./component.js";
import { TextInput } from "./text-input.js";

/** One delay for all edges, and whether the tuning knows of it. */
export const Delay = component<{ session: Session }>(["session"], ({ session }) => {
  const { scene } = session;
  const delay = computed(() => scene.value.delay ?? 0);
  const refused = ref(false);
  /** The slider's end. It moves only for a delay beyond it, so never under the thumb. */
  const longest = ref(1);
  watch(delay, (value) => {
    refused.value = false;
    longest.value = Math.max(longest.value, Math.ceil(value));
  });

  function type(text: string): void {
    const value = parseNumber(text) ?? -1;
    refused.value = !(value >= 0 && value <= MOST.delay);
    if (!refused.value) session.change({ delay: value });
  }

  return () => (
    <div class="bar">
      <label class="check">
        <input
          type="checkbox"
          checked={scene.value.ignoreDelay === true}
          disabled={delay.value === 0 || scene.value.method === "none"}
          onChange={(event) => session.change({ ignoreDelay: isChecked(event) })}
        />
        Tune as if there were no delay
      </label>
      <div class="amount">
        <label>
          <span>Delay</span>
          <input
            type="range"
            min="0"
            max={longest.value}
            step="0.01"
            value={delay.value}
            onInput={(event) => type(valueIn(event))}
          />
        </label>
        <TextInput
          label="Delay as a number"
          text={String(delay.value)}
          invalid={refused.value}
          commit={type}
        />
        {refused.value && (
          <p class="fault" role="alert">
            Give a number from 0 to {MOST.delay}. The delay is still {delay.value}.
          </p>
        )}
      </div>
    </div>
  );
});

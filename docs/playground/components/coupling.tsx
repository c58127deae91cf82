import { parseNumber } from "@ks/io";
import { computed, ref, watch } from "vue";
import { valueIn } from "../browser.js";
import type { Session } from "../session.js";
import { component } from "./component.js";
import { TextInput } from "./text-input.js";

/** A slider on a logarithmic scale, and a field for any other value. */
export const Coupling = component<{ session: Session }>(["session"], ({ session }) => {
  const coupling = computed(() => session.scene.value.coupling);
  const refused = ref(false);
  /** Powers of ten. They move only for a coupling beyond them, so never under the thumb. */
  const range = ref({ min: -2, max: 1 });
  watch(coupling, (value) => {
    refused.value = false;
    const power = Math.log10(value);
    if (power >= range.value.min && power <= range.value.max) return;
    range.value = { min: Math.round(power) - 2, max: Math.round(power) + 1 };
  });

  function type(text: string): void {
    const value = parseNumber(text) ?? 0;
    refused.value = !(value > 0);
    if (value > 0) session.change({ coupling: value });
  }

  return () => (
    <div class="amount">
      <label>
        <span>Coupling</span>
        <input
          type="range"
          {...range.value}
          step="0.02"
          value={Math.log10(coupling.value)}
          aria-valuetext={String(coupling.value)}
          onInput={(event) => type((10 ** Number(valueIn(event))).toPrecision(3))}
        />
      </label>
      <TextInput
        label="Coupling as a number"
        text={String(coupling.value)}
        invalid={refused.value}
        commit={type}
      />
      {refused.value && (
        <p class="fault" role="alert">
          Give a number above 0. The coupling is still {coupling.value}.
        </p>
      )}
    </div>
  );
});

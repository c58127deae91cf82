import { KsError } from "@ks/linalg";
import { onMounted, onUnmounted, ref, shallowRef } from "vue";
import { openFile } from "../browser.js";
import { isLink, readLink } from "../link.js";
import { PRESETS, type Preset } from "../presets.js";
import { networkKey, withNetwork } from "../scene.js";
import { useSession } from "../session.js";
import { component } from "./component.js";
import { Coupling } from "./coupling.js";
import { Delay } from "./delay.js";
import { MethodSwitch } from "./method.js";
import { NodeEditor } from "./node-editor.js";
import { Results } from "./results.js";
import { Setup } from "./setup.js";
import { Stage } from "./stage.js";
import { Takeaway } from "./takeaway.js";
import { Transport } from "./transport.js";
import { VerdictBanner } from "./verdict.js";

const OWN_HINT =
  "Drag the rings to set a pattern, move the coupling, and compare the three tunings.";

export const Playground = component([], () => {
  const session = useSession(PRESETS[0]);
  const { scene } = session;
  const preset = shallowRef<Preset | undefined>(PRESETS[0]);
  /** Why a link or a file did not open. */
  const trouble = ref("");
  const dropping = ref(false);

  async function attempt(action: () => Promise<void>): Promise<void> {
    trouble.value = "";
    try {
      await action();
    } catch (error) {
      if (!(error instanceof KsError)) throw error;
      trouble.value = error.message;
    }
  }

  const open = (field: "network" | "frequencies" | "target", file: File) =>
    attempt(async () => {
      const source = await openFile(file);
      session.change(field === "network" ? withNetwork(scene.value, source) : { [field]: source });
    });

  const followLink = () =>
    attempt(async () => {
      const fragment = location.hash.slice(1);
      if (!isLink(fragment)) return;
      session.restart(await readLink(fragment));
      preset.value = undefined;
    });

  function choose(chosen: Preset): void {
    [preset.value, trouble.value, session.together.value] = [chosen, "", chosen.together ?? false];
    session.restart(chosen.scene);
  }

  function hover(event: DragEvent): void {
    if (!event.dataTransfer?.types.includes("Files")) return;
    event.preventDefault();
    dropping.value = event.type === "dragover";
  }

  function drop(event: DragEvent): void {
    hover(event);
    const [file, ...others] = event.dataTransfer?.files ?? [];
    if (others.length > 0)
      trouble.value = "Drop one file, the network. Open the others beside their fields.";
    else if (file) open("network", file);
  }

  const listening = new AbortController();
  onMounted(() => {
    const { signal } = listening;
    addEventListener("hashchange", followLink, { signal });
    addEventListener("dragover", hover, { signal });
    addEventListener("dragleave", hover, { signal });
    addEventListener("drop", drop, { signal });
    followLink();
  });
  onUnmounted(() => listening.abort());

  return () => {
    const isPreset = preset.value && networkKey(preset.value.scene) === networkKey(scene.value);
    const shown = isPreset ? preset.value : undefined;
    return (
      <main class={["ks playground", { dropping: dropping.value }]}>
        <header>
          <h1>Playground</h1>
          <div class="presets">
            {PRESETS.map((one) => (
              <button
                key={one.name}
                type="button"
                aria-pressed={one === shown}
                onClick={() => choose(one)}
              >
                {one.name}
              </button>
            ))}
          </div>
          <p class="hint">{shown?.hint ?? OWN_HINT}</p>
          {trouble.value && (
            <p class="fault" role="alert">
              {trouble.value}
            </p>
          )}
        </header>
        <section class="card" aria-label="The oscillators">
          <div class="bar">
            <MethodSwitch session={session} />
            <Coupling session={session} />
          </div>
          <Delay session={session} />
          <Stage session={session} />
          <VerdictBanner session={session} />
          <Transport session={session} />
          <NodeEditor session={session} />
        </section>
        <Results session={session} />
        <Setup session={session} open={open} />
        <Takeaway session={session} />
      </main>
    );
  };
});

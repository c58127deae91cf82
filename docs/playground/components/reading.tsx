import { NETWORK_FORMATS } from "@ks/io";
import { isChecked, valueIn } from "../browser.js";
import { isFile, type Reading, withReading } from "../scene.js";
import type { Session } from "../session.js";
import { component } from "./component.js";
import { TextInput } from "./text-input.js";

const MENUS = {
  symmetrize: ["mean", "max", "sum"],
  format: NETWORK_FORMATS,
  missing: ["drop", "zero"],
  normalize: ["size", "strength", "max"],
} as const;

const sliceOf = (text: string) => (text.trim() === "mean" ? "mean" : Number(text));

/** The flags for reading a network, under the command's names, since refusals use those. */
export const ReadingFlags = component<{ session: Session }>(["session"], ({ session }) => {
  const { scene, answer } = session;
  const change = (changes: Reading) => session.change(withReading(scene.value, changes));

  const box = (flag: string, name: keyof Reading, on = true) => (
    <label class="check">
      <input
        type="checkbox"
        checked={scene.value.reading[name] === on}
        onChange={(event) => change({ [name]: isChecked(event) ? on : undefined })}
      />
      <code>--{flag}</code>
    </label>
  );
  const menu = (name: keyof typeof MENUS) => (
    <label class="pair">
      <code>--{name}</code>
      <select onChange={(event) => change({ [name]: valueIn(event) || undefined })}>
        {["", ...MENUS[name]].map((value) => (
          <option key={value} value={value} selected={value === (scene.value.reading[name] ?? "")}>
            {value || "not set"}
          </option>
        ))}
      </select>
    </label>
  );
  const words = (name: "variable" | "weight" | "ends" | "slice") => (
    <div class="pair">
      <code aria-hidden="true">--{name}</code>
      <TextInput
        label={`--${name}`}
        text={String(scene.value.reading[name] ?? "")}
        commit={(text) =>
          change({ [name]: (name === "slice" ? sliceOf(text) : text) || undefined })
        }
      />
    </div>
  );

  let opened = false;
  return () => {
    const refusal = answer.value?.refusal;
    // Once a refusal has named a flag the list stays open, so that it does not shut in mid-use.
    opened ||= refusal?.field === "network" && refusal.message.includes("--");
    return (
      <details
        class="reading"
        open={opened}
        onToggle={(event) => {
          opened = (event.target as HTMLDetailsElement).open;
        }}
      >
        <summary>How to read it</summary>
        {isFile(scene.value.network) && (
          <div>
            {box("directed", "directed")}
            {box("undirected", "directed", false)}
            {box("transpose", "transpose")}
            {box("drop-self-loops", "dropSelfLoops")}
            {menu("symmetrize")}
            {menu("format")}
            {words("variable")}
            {words("weight")}
            {words("ends")}
            {menu("missing")}
            {words("slice")}
          </div>
        )}
        {box("largest-component", "largestComponent")}
        {menu("normalize")}
      </details>
    );
  };
});

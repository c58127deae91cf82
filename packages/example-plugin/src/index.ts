export { default as cost, huber } from "./cost.js";
export { default as interaction, stuartLandau } from "./interaction.js";
export { default as target, type WaveOptions, wave } from "./target.js";

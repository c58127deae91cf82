export { type MeasuredSignals, measureSignals, type SignalOptions } from "./measure.js";

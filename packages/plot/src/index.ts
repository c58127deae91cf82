export type { MarkedNodes } from "./canvas/annotate.js";
export type { ColorKind } from "./canvas/colors.js";
export { type FigureOptions, type PanelOptions, panels } from "./canvas/figure.js";
export type { NamedValues, Values } from "./canvas/values.js";
export {
  type Curve,
  type CurvesOptions,
  type MismatchCurve,
  plotCurves,
  plotMismatch,
} from "./charts/curves.js";
export { type LandscapePlotOptions, plotLandscape } from "./charts/landscape.js";
export { type ModePlotOptions, plotModes } from "./charts/modes.js";
export { type PhasePattern, plotPhases } from "./charts/phases.js";
export { type ProfilePlotOptions, plotProfile } from "./charts/profile.js";
export {
  type Change,
  type ChangeOptions,
  plotChange,
  plotRanking,
  plotShares,
  type Ranking,
  type RankingOptions,
  type Share,
  type SharesOptions,
} from "./charts/rows.js";
export { plotScatter, type Scatter, type ScatterOptions } from "./charts/scatter.js";
export {
  type PhaseHistoryOptions,
  plotOrder,
  plotPhaseHistory,
  type Trajectory,
} from "./charts/time.js";
export { type Layout, layoutNetwork } from "./network/layout.js";
export { type NetworkOptions, plotNetwork } from "./network/network.js";
export { type Fact, type Report, renderReport, type Section, type Table } from "./report/report.js";
export * from "./results/analysis.js";
export type { Figures } from "./results/figures.js";
export * from "./results/tuning.js";

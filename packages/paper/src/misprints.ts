/** The paper's misprints, numbered as in docs/paper.md. */
export const MISPRINTS = {
  1: "Appendix A: the Laplacian's entry for nodes 5 and 6 is printed as +1, and is −1.",
  2: "Section III and appendix A: the φ6 terms of κ0 and κ5 are wrong, and κ6 lacks a minus.",
  3: "Section IV: the sum that is minimised has lost its absolute values.",
  4: "Section V A: the rule for the weighted median counts the pivot twice and can miss the optimum.",
  5: "Figure 5: type II tuning has the wrong sign for this model.",
  6: "Section V B: a control lag of 0 gives the least cost, but other control lags can too.",
  7: "Appendix B: the sum of absolute values is called concave, and is convex.",
  8: "Section V B: three steps of the derivation are wrong, though its results are right.",
  9: "Section VI B: neither rule for the best control node holds as printed.",
  10: "Section III: the last simulated phase is 0.00011, and the relative error is 0.6%.",
} as const;

export type MisprintNumber = keyof typeof MISPRINTS;

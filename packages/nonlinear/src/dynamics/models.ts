import type { Method } from "@ks/tuning";
import { badOption, type DynamicsClass, LinearDynamics } from "@ks/tuning/internal";
import { PeriodicDynamics } from "./periodic.js";

/** The one place where a method is read. All else asks the dynamics. */
export function modelOf(method: Method = "exact"): DynamicsClass {
  if (method === "exact") return PeriodicDynamics;
  if (method === "linear") return LinearDynamics;
  throw badOption(`There is no method "${method}". Choose exact or linear.`);
}

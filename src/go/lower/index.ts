import type { Program } from "../../model/program.js";
import type { GoPackage } from "../packages/package.js";
import { packageScopeOf } from "../types/index.js";
import { findRoots, findSelecting } from "./roots.js";

/** The model of a package, whose routines are lowered as they are read. `undefined` when there is nothing to explore. */
export function lowerPackage(pkg: GoPackage): Program | undefined {
  const scope = packageScopeOf(pkg);
  const roots = findRoots(scope);
  const selecting = findSelecting(scope);
  return roots.length + selecting.length > 0 ? { scheduling: "preemptive", roots, selecting, suspects: [] } : undefined;
}

import type { Program } from "../../model/program.js";
import type { GoPackage } from "../packages/package.js";
import { packageScopeOf } from "../types/index.js";
import { contributingFiles, findRoots, findSelecting } from "./roots.js";
import { findUnservedWaits } from "./unserved.js";

/** The model of a package, whose routines are lowered as they are read. `undefined` when there is nothing to explore. */
export function lowerPackage(pkg: GoPackage): Program | undefined {
  const scope = packageScopeOf(pkg);
  const roots = findRoots(scope);
  const selecting = findSelecting(scope);
  const suspects = findUnservedWaits(scope, contributingFiles(scope));
  const isEmpty = roots.length + selecting.length + suspects.length === 0;
  return isEmpty ? undefined : { scheduling: "preemptive", roots, selecting, suspects };
}

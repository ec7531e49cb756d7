import type { Program } from "../../model/program.js";
import type { GoPackage } from "../packages/package.js";
import { memoize } from "../types/cache.js";
import { packageScopeOf } from "../types/scope.js";
import { GoDeclarations } from "./declarations.js";

export interface GoProgram extends Program {
  readonly declarations: GoDeclarations;
}

export const declarationsOf = memoize((pkg: GoPackage) => new GoDeclarations(packageScopeOf(pkg)));

/** The model of a package, whose routines are lowered as they are read. `undefined` when there is nothing to explore. */
export function lowerPackage(pkg: GoPackage): GoProgram | undefined {
  const declarations = declarationsOf(pkg);
  if (declarations.concurrent.length === 0) return undefined;
  return { scheduling: "preemptive", declarations };
}

import { inferredFindings } from "../checks/channel-checks.js";
import { suspectsOf } from "../checks/index.js";
import { findUnservedWaits } from "../checks/unserved.js";
import { channelName } from "../diagnose/wording.js";
import { Facts } from "../facts/index.js";
import { findMissingReturns, findUnreachable } from "../go/checks/index.js";
import { declarationsOf, lowerPackage } from "../go/lower/index.js";
import { fileAt, type GoPackage, loadBuilds, mayUseChannels, type Target, withText } from "../go/packages/index.js";
import { MAX_FILE_BYTES } from "../go/syntax/parse.js";
import { scopeOf } from "../go/types/index.js";
import { cached } from "../model/maps.js";
import { applyEdits } from "../model/repair.js";
import { goRepairs } from "../repairs/go/index.js";
import type { Unit } from "../repairs/unit.js";
import { GoConventions } from "../roots/go/conventions.js";
import { slicesOfPackage } from "../roots/go/index.js";
import { analyse, certainPart, fileScope, listingOf, type Plan } from "./analyse.js";
import { acrossBuilds } from "./builds.js";
import { compare, filesInvolved } from "./compare.js";
import { timed } from "./observer.js";

/** A package is a new object whenever one of its files changes, and the loader bounds how many it keeps. */
const plans = new WeakMap<GoPackage, Plan | undefined>();

/** Absent when the file's package has no channel. `possible`: some rule reports findings that are not certain. */
export function goUnit(path: string, text: string, target: Target, possible = false): Unit | undefined {
  const packages = timed("load", () => (mayUseChannels(path, text) ? loadBuilds(path, text, target) : []));
  return acrossBuilds(
    packages.flatMap((pkg) => {
      const unit = unitOf(pkg, path, possible);
      return unit ? [{ unit, paths: pkg.files.map(({ source }) => source.path) }] : [];
    }),
  );
}

function unitOf(pkg: GoPackage, path: string, possible: boolean): Unit | undefined {
  // Most files of another system have no channel, and are not worth a second model of the package.
  if (pkg.isVariant && !declarationsOf(pkg).mayOperateIn(fileAt(pkg, path))) return undefined;
  const whole = timed("lower", () => cached(plans, pkg, () => planPackage(pkg)));
  if (!whole) return undefined;
  const wanted = (each: Plan): Plan => (possible ? each : certainPart(each));
  const plan = wanted(whole);
  return {
    listing: () => listingOf(whole),
    analysis: timed("explore", () => analyse(plan, fileScope(path))),
    candidates: (finding, reading) => goRepairs(pkg, finding, reading, channelName(finding, reading)),
    compare(candidate, finding) {
      const { file, edits } = candidate;
      const text = applyEdits(file.text, edits);
      if (Buffer.byteLength(text) > MAX_FILE_BYTES) return undefined;
      const edited = {
        ...withText(pkg, file.path, text),
        idleTests: testsApartFrom(pkg, filesInvolved(plan, candidate, finding)),
      };
      const isBroken = countFlowProblems(edited, file.path) > countFlowProblems(pkg, file.path);
      const revised = isBroken ? undefined : planPackage(edited);
      return revised && compare(plan, wanted(revised), candidate, finding);
    },
  };
}

export function planPackage(pkg: GoPackage): Plan | undefined {
  const program = lowerPackage(pkg);
  if (!program) return undefined;
  const facts = new Facts(program);
  const conventions = new GoConventions(program.declarations);
  const slices = slicesOfPackage(facts, conventions);
  const routines = program.declarations.concurrent
    .filter((each) => conventions.isOwn(each))
    .flatMap((each) => facts.calls.familyOf(each));
  const selecting = routines.filter(
    (routine) =>
      facts.channels.operationsIn(routine).some(({ select }) => select) &&
      !conventions.isExempt(facts.calls.declarationOf(routine)),
  );
  return {
    facts,
    slices,
    selecting,
    // A test that leaves a task behind seldom does harm, and its runs are explored.
    inferred: conventions.hasTests ? [] : inferredFindings(facts, conventions),
    suspects: suspectsOf(facts, selecting, findUnservedWaits(facts, routines, conventions)),
  };
}

/** A large package has too many tests to plan them all again for each repair. */
function testsApartFrom({ files, idleTests = new Set() }: GoPackage, paths: ReadonlySet<string>): Set<string> {
  return new Set([
    ...idleTests,
    ...files.flatMap(({ isTest, source }) => (isTest && !paths.has(source.path) ? source.path : [])),
  ]);
}

function countFlowProblems(pkg: GoPackage, path: string): number {
  const scope = scopeOf(pkg, fileAt(pkg, path));
  return findUnreachable(scope).length + findMissingReturns(scope).length;
}

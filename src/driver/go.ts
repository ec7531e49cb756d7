import { dirname } from "node:path";
import { analyse, type Memory } from "./analyse.js";
import { findMissingReturns, findUnreachable } from "../go/checks/index.js";
import { editedBodies } from "../go/lower/edits.js";
import { lowerPackage } from "../go/lower/index.js";
import { fileAt, type GoPackage, loadBuilds, mayUseChannels, type Target, withText } from "../go/packages/index.js";
import { goRepairs } from "../repairs/go/index.js";
import { scopeOf } from "../go/types/index.js";
import type { Place } from "../model/place.js";
import type { Program } from "../model/program.js";
import { applyEdits } from "../model/repair.js";
import { acrossBuilds } from "./builds.js";
import { compare } from "./compare.js";
import { timed } from "./observer.js";
import type { Unit } from "../repairs/unit.js";
import { channelName } from "../diagnose/wording.js";

/** A package is a new object whenever one of its files changes, and the loader bounds how many it keeps. */
const units = new WeakMap<GoPackage, Unit | undefined>();

/** In an editor the next package to be analysed is usually this one again, after an edit. */
let latest: { readonly name: string; readonly pkg: GoPackage; readonly memory: Memory } | undefined;

/** Absent when the file's package has no channel. */
export function goUnit(path: string, text: string, target: Target): Unit | undefined {
  const packages = timed("load", () => (mayUseChannels(path, text) ? loadBuilds(path, text, target) : []));
  return acrossBuilds(
    packages.flatMap((pkg) => {
      if (!units.has(pkg)) units.set(pkg, createUnit(pkg, dirname(path)));
      const unit = units.get(pkg);
      return unit ? [{ unit, paths: pkg.files.map(({ source }) => source.path) }] : [];
    }),
  );
}

function createUnit(pkg: GoPackage, folder: string): Unit | undefined {
  const program = timed("lower", () => lower(pkg));
  if (!program) return undefined;
  const name = JSON.stringify([folder, pkg.name, hasTests(pkg), pkg.build]);
  const edited = latest?.name === name && !latest.pkg.imports?.hasFollowed && editedBodies(latest.pkg, pkg);
  const analysis = timed("explore", () => analyse(program, 1, edited ? latest?.memory.after(edited) : undefined));
  latest = { name, pkg, memory: analysis.memory };
  return {
    name,
    program,
    analysis,
    candidates: (finding, reading) => goRepairs(pkg, finding, reading, channelName(finding, reading)),
    compare(candidate, finding) {
      const { path, text } = candidate.file;
      const edited = withText(pkg, path, applyEdits(text, candidate.edits));
      const revised = countFlowProblems(edited, path) > countFlowProblems(pkg, path) ? undefined : lower(edited);
      return revised && compare(program, revised, candidate, finding);
    },
  };
}

function hasTests({ files }: GoPackage): boolean {
  return files.some(({ isTest }) => isTest);
}

/** A package has its tests only when one of them is being linted, and no other code can lead into a test file. */
function lower(pkg: GoPackage): Program | undefined {
  const program = lowerPackage(pkg);
  if (!program || !hasTests(pkg)) return program;
  const isInTest = ({ file }: Place): boolean => file.path.endsWith("_test.go");
  return {
    ...program,
    roots: program.roots.filter(({ routine }) => isInTest(routine.place)),
    selecting: program.selecting.filter(({ place }) => isInTest(place)),
  };
}

function countFlowProblems(pkg: GoPackage, path: string): number {
  const scope = scopeOf(pkg, fileAt(pkg, path));
  return findUnreachable(scope).length + findMissingReturns(scope).length;
}

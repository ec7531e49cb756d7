import type { Place } from "../../model/place.js";
import type { Root, Routine } from "../../model/program.js";
import type { FileScope, PackageScope } from "../types/index.js";
import { typeOfEntity } from "../types/index.js";
import { sourceOf } from "./context.js";
import { processOf } from "./process.js";
import { routineOf, routineOfLiteral } from "./routines.js";
import { findScenarios } from "./scenarios.js";
import { summarize, usesWhatItCloses } from "./summary.js";
import type { Landmarks } from "./summary.js";
import { callersOf, findMakers, intersects, isChannel, isConcurrent, keysOf, signatureOf, survey } from "./survey.js";
import type { Surveyed } from "./survey.js";
import { packageOf } from "./unseen.js";

/** About how many levels of the model one function literal takes. */
const DEPTH_PER_LITERAL = 3;

/** A package with few roots is quick to lint, and so can afford a larger budget for each. */
const FEW_ROOTS = 12;
const EFFORT_FOR_FEW = 4;
const MANY_ROOTS = 40;

/** Tests are in a package only when one is being linted, and then the other files are seen through them alone. */
export function contributingFiles({ files }: PackageScope): readonly FileScope[] {
  const tests = files.filter(({ file }) => file.isTest);
  return tests.length > 0 ? tests : files;
}

export function findRoots(pkg: PackageScope): Root[] {
  const files = contributingFiles(pkg);
  const functions = survey(pkg.files);
  const makers = findMakers(pkg, functions);
  const users = new Set([...makers, ...findSharers(pkg, functions)]);
  // What a function's goroutines share, such as a lock, can block a channel that only one of them uses.
  const nearby = keysOf([...users, ...(files === pkg.files ? [] : callersOf(users, functions))]);
  const contributing = new Set(files);
  const own = functions.filter(({ entity }) => contributing.has(entity.scope));
  // A test supplies the very counts and flags that are unknown to the maker's own root.
  const direct = keysOf(functions.filter(({ makes }) => makes));
  const candidates = own.filter(
    (each) =>
      users.has(each) ||
      each.usesWhatItCloses ||
      (each.spawns && intersects(each.calls, nearby)) ||
      (intersects(each.calls, direct) && isTest(each)),
  );
  const chosen = mostPromising(candidates, makers);

  const mains = pkg.source.name === "main" ? own.filter(({ key }) => key === "main") : [];
  const isWorthRunning = chosen.length > 0 || own.some(({ spawns, calls }) => spawns || calls.includes(".Go"));
  const inits = own.filter(({ key }) => key === "init");
  // Several mains are separate programs, each of which is analysed when its own file is linted.
  const main = mains.length === 1 && isWorthRunning ? mains[0] : undefined;
  const covered = new Set(main ? [main, ...inits] : mains);
  const roots: Root[] = [
    ...(main ? [{ kind: "main", routine: processOf(main, inits) } as const] : []),
    ...chosen.filter((each) => !covered.has(each)).flatMap(rootOf),
    ...files.flatMap(literalRoots),
  ];
  const scenarios = files === pkg.files && !pkg.source.incomplete ? findScenarios(functions, makers) : [];
  const effort = roots.length + scenarios.length <= FEW_ROOTS ? EFFORT_FOR_FEW : 1;
  return [...roots, ...scenarios].map((root) => ({ effort, ...root }));
}

/**
 * A function with no channel syntax of its own can only misuse what a constructor gives it. The more candidates there
 * are, the likelier it is that a concurrent one shows the same fault.
 */
function mostPromising(candidates: readonly Surveyed[], makers: ReadonlySet<Surveyed>): readonly Surveyed[] {
  if (candidates.length <= FEW_ROOTS) return candidates;
  const constructors = keysOf(candidates.length > MANY_ROOTS ? [] : [...makers].filter(isConcurrent));
  return candidates.filter((each) => isConcurrent(each) || intersects(each.calls, constructors));
}

function rootOf(candidate: Surveyed): Root[] {
  const routine = routineOf(candidate.entity);
  const isPassing = !/^(?:init$|TestMain$|Example)/.test(candidate.key);
  return routine ? [{ routine, kind: isTest(candidate) ? "test" : "function", isPassing }] : [];
}

/** Helpers that take a `*testing.T` count, in whatever file they are. */
function isTest(candidate: Surveyed): boolean {
  const { entity, key } = candidate;
  if (key === "init" || (entity.scope.file.isTest && /^(?:Test|Benchmark|Example|Fuzz)/.test(key))) return true;
  return signatureOf(candidate).parameters.some((type) => packageOf(type) === "testing");
}

function literalRoots(scope: FileScope): Root[] {
  const kind = scope.file.isTest ? "test" : "function";
  const literals = literalsOf(scope, (marks) => marks.makes || usesWhatItCloses([marks]));
  return literals.map((routine) => ({ routine, kind }));
}

function literalsOf(scope: FileScope, test: (marks: Landmarks) => boolean): Routine[] {
  return [...summarize(scope.file).landmarks].flatMap(([node, marks]) =>
    node.type === "FuncLit" && test(marks) ? routineOfLiteral(scope, node, marks.nesting * DEPTH_PER_LITERAL) : [],
  );
}

export function findSelecting(pkg: PackageScope): Routine[] {
  return contributingFiles(pkg).flatMap((scope) => {
    const { landmarks } = summarize(scope.file);
    const declared = scope.declarations.flatMap((entity) =>
      entity.kind === "function" && landmarks.get(entity.decl)?.selects ? (routineOf(entity) ?? []) : [],
    );
    return [...declared, ...literalsOf(scope, ({ selects }) => selects)].filter(
      ({ place }) => !isInBenchmark(scope, place),
    );
  });
}

/** A benchmark spins and contends on purpose, so its shape proves nothing. */
function isInBenchmark(scope: FileScope, { start }: Place): boolean {
  const decl = scope.declAround(start);
  return scope.file.isTest && decl?.type === "FuncDecl" && decl.name.name.startsWith("Benchmark");
}

/** The functions that mention a package-level channel. */
function findSharers(pkg: PackageScope, functions: readonly Surveyed[]): Surveyed[] {
  const names = new Set<string>();
  const variables = pkg.files.flatMap(({ declarations }) => declarations.filter((each) => each.kind === "variable"));
  for (const entity of variables) {
    const spelling = entity.typeExpr ?? (entity.origin?.kind === "value" ? entity.origin.expr : undefined);
    const mayBeChannel = spelling && spelling.type !== "CompositeLit" && spelling.type !== "FuncLit";
    if (mayBeChannel && isChannel(typeOfEntity(entity))) names.add(entity.name);
  }
  names.delete("_");
  if (names.size === 0) return [];
  const pattern = new RegExp(`(?<![\\w.])(?:${[...names].join("|")})(?!\\w)`);
  return functions.filter(({ entity }) => pattern.test(sourceOf(entity.scope, entity.decl)));
}

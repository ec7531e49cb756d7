import type { TSESLint, TSESTree } from "@typescript-eslint/utils";
import type { Declarations, Program, Root, Routine } from "../../model/program.js";
import type { Statement } from "../../model/statement.js";
import type { SpelledCall } from "../../typescript/libraries/imports.js";
import type { Operation } from "../../typescript/libraries/library.js";
import { escape, evaluate, lazyRoutine } from "../../typescript/lower/build.js";
import { isTestFile } from "../../typescript/lower/conventions.js";
import { lowerExpression } from "../../typescript/lower/expressions.js";
import { runtimeExportOf } from "../../typescript/lower/imported.js";
import { unitOf } from "../../typescript/lower/index.js";
import { bind } from "../../typescript/lower/patterns.js";
import { pollingRoutines } from "../../typescript/lower/polls/outline.js";
import { makesQueue } from "../../typescript/lower/queues.js";
import { isNested } from "../../typescript/lower/routines.js";
import { callRuntime, fileUnit, runtimeRoutine } from "../../typescript/lower/runtime.js";
import { storageOf } from "../../typescript/lower/sites.js";
import { lowerStatements } from "../../typescript/lower/statements.js";
import { contextOf, type Unit } from "../../typescript/lower/unit.js";
import { receiveUsage } from "../../typescript/lower/usage.js";
import { isTopLevel } from "../../typescript/lower/variables.js";
import {
  calleeName,
  type CallNode,
  type ClassNode,
  closest,
  descendantsOf,
  type FunctionNode,
  isCall,
  isClass,
  isFunction,
  type Node,
  outcomeOf,
  receiverOf,
  wrapped,
} from "../../typescript/source/tree.js";
import { broadcastRoots } from "./broadcasts.js";
import { EntryPoints } from "./entry-points.js";
import { ownerOf } from "./runnables.js";
import { channelParametersOf, performs, routineCalling } from "./unseen-callers.js";
import { ClassOutline } from "./instances.js";
import { isCancelProof, isPassive, isPlaceholder, isPrefilled, isReadNearby } from "./makes.js";

export interface ScriptProgram extends Program {
  readonly roots: readonly Root[];
  /** The input of the structural checks. */
  readonly selecting: readonly Routine[];
}

const NO_DECLARATIONS: Declarations = { concurrent: [], mentioning: () => [], methodsNamed: () => [] };

export const EMPTY_SCRIPT: ScriptProgram = {
  scheduling: "cooperative",
  declarations: NO_DECLARATIONS,
  roots: [],
  selecting: [],
};

/** The program of one module. Absent when it has nothing to explore or check. */
export function programOf(sourceCode: TSESLint.SourceCode, path: string, settings: unknown): ScriptProgram | undefined {
  const unit = unitOf(sourceCode, path, settings);
  if (!unit) return undefined;
  markShortcuts(unit);
  const entryPoints = new EntryPoints(unit);
  const roots = rootsOf(unit, unit.nodes, entryPoints);
  const selecting = pollingRoutines(unit, (node) => entryPoints.has(node));
  if (roots.length + selecting.length === 0) return undefined;
  return { ...EMPTY_SCRIPT, roots, selecting, skippedWait: runtimeRoutine("outside", "skipWait") };
}

function markShortcuts(unit: Unit): void {
  for (const node of unit.nodes.filter(isCall)) {
    const library = unit.imports.libraryMadeBy(node);
    if (library && (isPlaceholder(unit, node) || (isPassive(unit, node, library) && !isReadNearby(unit, node))))
      unit.passive.add(node);
    else if (library && isCancelProof(unit, node)) unit.cancelProof.add(node);
  }
}

/** Where runs start: wherever unseen code can enter, on the way to a channel's making or with one as an argument. */
function rootsOf(unit: Unit, nodes: readonly Node[], entryPoints: EntryPoints): Root[] {
  const calls = nodes.filter(isCall);
  const makes = calls.filter((node) => makesChannel(unit, node));
  const readsPastEnd = makes.length > 0 && calls.some((node) => receiveUsage(unit, node).unchecked);
  const makers = new Set(makes.filter((node) => readsPastEnd || !isPrefilled(unit, node)).map((node) => ownerOf(node)));
  const typed = nodes.filter(isFunction).flatMap((node) => channelParametersOf(unit, node));
  const takers = typed.map((parameter) => ownerOf(parameter)).filter((taker) => mayMisuseParameter(unit, taker));
  const entries = new Set([...entryPoints.leadingTo(makers), ...takers]);
  const isTest = entries.size > 0 && isTestFile(unit, calls);
  const roots = [...entries]
    .filter((entry) => !isTest || mayShowInTest(unit, entry))
    .flatMap((entry): Root[] => {
      if (entry.type === "Program") return [moduleRoot(unit)];
      return isClass(entry)
        ? classRoots(unit, entryPoints, entry, [...makes, ...typed])
        : [{ kind: "function", routine: routineCalling(unit, entryPoints, [entry]) }];
    });
  if (isTest) return roots.map(asTest);
  return [
    ...roots,
    ...[...makers].flatMap((maker) => broadcastRoots(unit, entryPoints, maker)),
    ...makes.flatMap((make) => closerRoots(unit, entryPoints, make)),
  ];
}

/** The functions that close a channel of the module's, which other callers are using too. */
function closerRoots(unit: Unit, entryPoints: EntryPoints, make: CallNode): Root[] {
  const name = storageOf(make);
  const binding =
    name && unit.names.definitionOf(name) === make && !unit.imports.libraryMadeBy(make)?.global
      ? unit.names.bindingOf(name)
      : undefined;
  if (!name || !binding || !isTopLevel(binding)) return [];
  const closers = unit.names
    .usesOf(binding)
    .map((use) => ownerOf(use))
    .filter((user) => isFunction(user) && performs(unit, user, "close"));
  const before = (): Statement[] => {
    const context = contextOf(unit, make);
    return bind(context, name, lowerExpression(context, make));
  };
  return entryPoints
    .leadingTo(closers)
    .filter(isFunction)
    .filter((entry) => !isNested(entry) && isHandedOut(unit, entry))
    .map((entry) => ({ kind: "function", routine: routineCalling(unit, entryPoints, [entry], { before }) }));
}

/** The module's own run shows what becomes of a function that is only a listener of the module's own emitters. */
function isHandedOut(unit: Unit, node: FunctionNode): boolean {
  const isOwnListener = (use: Node): boolean => {
    const receiver = isCall(use.parent) ? receiverOf(use.parent) : undefined;
    const made = receiver && unit.names.definitionOf(receiver);
    return (
      made?.type === "NewExpression" &&
      !isExported(made) &&
      runtimeExportOf(unit, made.callee)?.unit === fileUnit("events")
    );
  };
  const holder = unit.names.holderOf(node);
  return holder !== undefined && (isExported(node) || !unit.names.usesOf(holder).every(isOwnListener));
}

function isExported(node: Node): boolean {
  return closest(node, ({ type }) => type.startsWith("Export")) !== undefined;
}

/** A maker may also be passed on, as in a saga's `call(channel)`. */
function makesChannel(unit: Unit, node: CallNode): boolean {
  const library = unit.imports.libraryMadeBy(node);
  if (library) return !isPassive(unit, node, library);
  if (makesQueue(unit, node)) return true;
  if (node.type === "NewExpression" && isNodeStream(unit, node.callee)) return true;
  const base = node.callee.type === "Super" ? closest(node, isClass)?.superClass : undefined;
  const inherited = base && unit.imports.libraryOfMaker(base);
  if (inherited) return inherited.producerEnd === undefined;
  const [first] = node.arguments;
  return first?.type === "Identifier" && unit.imports.libraryOfMaker(first)?.global === false;
}

/** The other kinds of Node's streams are written to as a `PassThrough` is. */
function isNodeStream(unit: Unit, callee: Node): boolean {
  const found = runtimeExportOf(unit, callee);
  return found?.unit === fileUnit("node-writable");
}

/** Nothing that only sends to its caller's channel can be shown to be wrong. */
function mayMisuseParameter(unit: Unit, taker: Node): boolean {
  const terminates = descendantsOf(taker).some((node) => isCall(node) && calleeName(node) === "terminate");
  return terminates || performs(unit, taker, "close", "fail", "receive", "next");
}

/** With no cancel and no failure, a fault takes a wait on a channel, or a close with another operation after it. */
function mayShowInTest(unit: Unit, entry: Node): boolean {
  const nodes = descendantsOf(entry);
  const calls = nodes.filter(isCall);
  const spelled = (...operations: Operation[]): CallNode[] =>
    calls.filter((call) => unit.imports.spellingsOf(call, ...operations).length > 0);
  const [firstEnding] = spelled("close", "fail");
  return (
    nodes.some((node) => node.type === "ForOfStatement" && node.await) ||
    spelled("send", "receive", "next").some((call) => outcomeOf(call) !== wrapped(call)) ||
    (firstEnding !== undefined && spelled("send", "close").some((call) => call.range[0] > firstEnding.range[0]))
  );
}

/** A test knows what the code that it calls will do, so nothing there counts as ordinary: no cancel and no failure. */
function asTest({ kind, routine }: Root): Root {
  const { name, place, nested, parameters } = routine;
  return {
    kind: kind === "main" ? kind : "test",
    routine: lazyRoutine({ name, place, nested, parameters }, () => [
      evaluate(callRuntime(place, "outside", "noteTest")),
      ...routine.body,
      // What a test leaves waiting holds nothing up.
      ...(kind === "main" ? [] : [evaluate(callRuntime(place, "outside", "excuseWaiting"))]),
    ]),
  };
}

function moduleRoot(unit: Unit): Root {
  const { program } = unit;
  const routine = lazyRoutine({ name: "the module", place: unit.siteOf(program), parameters: [] }, () => {
    const context = contextOf(unit, program);
    // Svelte's parser puts the statements inside the elements that hold them.
    const statements = program.body.flatMap((node) => (isSvelteScript(node) ? node.body : node));
    const exported = [...statements.flatMap(exportedBy), ...exposedNames(unit)];
    return [...lowerStatements(context, statements), ...exported.map((node) => escape(lowerExpression(context, node)))];
  });
  return { kind: "main", routine };
}

function isSvelteScript(node: { type: string }): node is { type: string; body: TSESTree.ProgramStatement[] } {
  return node.type === "SvelteScriptElement";
}

/** The names that are declared with `export`. A component's markup can use every top-level name. */
function exposedNames({ names, program, file }: Unit): Node[] {
  const isComponent = /\.(?:vue|svelte)$/.test(file.path);
  const own = names.declaredIn(program).filter(({ defs }) => defs[0]?.type !== "ImportBinding");
  return own
    .flatMap((binding) => binding.identifiers.slice(0, 1))
    .filter((identifier) => isComponent || closest(identifier, ({ type }) => type === "ExportNamedDeclaration"));
}

function exportedBy(statement: TSESTree.ProgramStatement): readonly Node[] {
  if (statement.type === "ExportDefaultDeclaration") {
    return statement.declaration.type.endsWith("Declaration") ? [statement.declaration] : [];
  }
  if (statement.type !== "ExportNamedDeclaration" || statement.source) return [];
  return statement.specifiers.map(({ local }) => local);
}

/** It throws once the consumer has cancelled, where other sends reject or are dropped. */
function isEnqueue({ library }: SpelledCall): boolean {
  return library.global && library.producerEnd === undefined;
}

/** An instance is made and left to work; or later on, one of the methods that may end a channel or enqueue is called. */
function classRoots(unit: Unit, entryPoints: EntryPoints, owner: ClassNode, sources: readonly Node[]): Root[] {
  const outline = new ClassOutline(owner);
  const fields = outline.fieldsSetBeside(sources);
  const usesField = (node: Node): boolean =>
    isCall(node) &&
    [...unit.imports.spellingsOf(node, "close"), ...unit.imports.spellingsOf(node, "send").filter(isEnqueue)].some(
      ({ channel }) => channel && outline.fieldsUsedBy([channel]).some((name) => fields.includes(name)),
    );
  const ending = outline.publicMethods
    .map((name) => outline.codeOf(name))
    .filter(isFunction)
    .filter((method) => outline.reachedFrom([method]).some((code) => descendantsOf(code).some(usesField)));
  const mayClose = (method: Node): boolean =>
    outline.reachedFrom([method]).some((code) => performs(unit, code, "close"));
  return [[], ...ending.map((method) => [method])].map((methods) => ({
    kind: "function",
    routine: routineCalling(unit, entryPoints, methods, {
      owner,
      // A method that only sends may be called again and again, so the stream is not over.
      after: () =>
        methods.every(mayClose) ? [] : [evaluate(callRuntime(unit.siteOf(owner), "outside", "excuseWaiting"))],
    }),
  }));
}

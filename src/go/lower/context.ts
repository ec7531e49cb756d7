import type { Place, Site } from "../../model/place.js";
import type { Variable } from "../../model/program.js";
import type { Label, Statement } from "../../model/statement.js";
import type { Expr, Span } from "../syntax/ast.js";
import { unparen } from "../syntax/walk.js";
import type { FileScope } from "../types/index.js";

/** The model nests no deeper than this. What lies below becomes a `halt`. */
export const MAX_DEPTH = 150;

/** Where in the source the lowering is. */
export interface Context {
  readonly scope: FileScope;
  readonly function: FunctionContext;
  /** The statements around here that `break` can leave, outermost first. */
  readonly breakables: readonly Breakable[];
  /** Where `fallthrough` goes. */
  readonly nextCase?: Label | undefined;
  /** Set in the body of a range over a function, which runs as a routine of its own. */
  readonly iteration?: Iteration;
  depth: number;
}

export interface FunctionContext {
  readonly name: string | undefined;
  readonly place: Place;
  /** Empty unless the results have names, or need them. */
  readonly results: readonly Variable[];
  /** The routine gives `results` as its deferred calls leave them, so `return` must assign them. */
  readonly returnsLate: boolean;
  /** The labels that exist and that a `goto` names. */
  readonly gotoLabels: () => ReadonlyMap<string, Label>;
}

export interface Breakable {
  readonly label: Label;
  /** As written in the source. */
  readonly name: string | undefined;
  readonly isLoop: boolean;
  readonly iteration: Iteration | undefined;
  used: boolean;
}

export interface Iteration {
  /** Gives the statements by which the body's routine carries out a jump or a `return` that leaves it. */
  leave(exit: Statement): Statement[];
}

/** The context of code that is in no function: the initial value of a variable. */
export function outsideFunctions(scope: FileScope, span: Span): Context {
  const place = placeOf(scope, span);
  const owner = { name: undefined, place, results: [], returnsLate: false, gotoLabels: () => new Map<string, Label>() };
  return { scope, function: owner, breakables: [], depth: 0 };
}

/** Enters a loop, a switch or a select. */
export function enterBreakable(context: Context, name: string | undefined, isLoop: boolean): [Context, Breakable] {
  const label = { name: name ?? (isLoop ? "loop" : "cases") };
  const breakable = { label, name, isLoop, iteration: context.iteration, used: false };
  return [{ ...context, breakables: [...context.breakables, breakable] }, breakable];
}

/** Makes the statements a block if anything breaks out of them. */
export function leaveBreakable({ label, used }: Breakable, body: Statement[]): Statement[] {
  return used ? [{ kind: "block", label, body }] : body;
}

export function placeOf({ file }: FileScope, { start, end }: Span): Place {
  return { file: file.source, start, end };
}

export function siteOf({ scope }: Context, span: Span): Site {
  return placeOf(scope, span);
}

export function channelSite({ scope }: Context, { start, end }: Span, channel: Expr): Site {
  return { file: scope.file.source, start, end, subject: sourceOf(scope, unparen(channel)) };
}

export function sourceOf({ file }: FileScope, { start, end }: Span): string {
  return file.source.text.slice(start, end);
}

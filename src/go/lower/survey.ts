import type { FileScope, FunctionEntity, PackageScope, Type } from "../types/index.js";
import { typeNamedBy } from "../types/denote.js";
import { underlying } from "../types/index.js";
import { importedChannelFunctions } from "../types/imported.js";
import { typeOfFunction } from "../types/members.js";
import { ERROR } from "../types/type.js";
import type { Signature } from "../types/type.js";
import { sourceOf } from "./context.js";
import { summarize } from "./summary.js";
import type { Summary } from "./summary.js";
import { isInert } from "./values.js";

/** A function or method of the package, as far as it can be known without lowering it. */
export interface Surveyed extends Readonly<Summary> {
  readonly entity: FunctionEntity;
  /** How summaries spell a call to it. */
  readonly key: string;
}

/** How many constructors, one calling the next, may stand between a root and the `make`. */
const MAX_CONSTRUCTOR_LEVELS = 3;

const CONCURRENT = /<-|\b(?:chan|go|close)\b|\.Go\(/;

export function survey(files: readonly FileScope[]): Surveyed[] {
  const functions: Surveyed[] = [];
  for (const { file, declarations } of files) {
    const summaries = summarize(file).declarations;
    for (const entity of declarations) {
      if (entity.kind !== "function" || !entity.decl.body) continue;
      const summary = summaries.get(entity.decl);
      // Spreading last is several times faster in V8, and this runs for every function of a package.
      if (summary) functions.push({ entity, key: entity.decl.recv ? `.${entity.name}` : entity.name, ...summary });
    }
  }
  return functions;
}

export function signatureOf({ entity }: Surveyed): Pick<Signature, "parameters" | "results"> {
  const type = typeOfFunction(entity);
  return type.kind === "function" ? type : { parameters: [], results: [] };
}

export function isChannel(type: Type): boolean {
  return underlying(type).kind === "channel";
}

export function intersects(names: readonly string[], others: ReadonlySet<string>): boolean {
  return others.size > 0 && names.some((name) => others.has(name));
}

/** The functions that make a channel, or come by one from a function that does. */
export function findMakers(pkg: PackageScope, functions: readonly Surveyed[]): Set<Surveyed> {
  const built = new Set<string>();
  for (const { builds } of functions) for (const name of builds) built.add(name);
  const owners = new Set([...built].filter((name) => holdsChannel(typeNamedBy(pkg.lookup(name), []))));
  const imported = new Set(importedChannelFunctions(pkg).map((name) => `.${name}`));
  const direct = functions.filter(
    ({ makes, builds, calls }) => makes || intersects(builds, owners) || intersects(calls, imported),
  );
  const setters = findSetters(functions);
  // What a method has stored in its own receiver is out of a run's hands, so only a function gains by calling a setter.
  const setUp = functions.filter(({ entity, calls }) => !entity.decl.recv && intersects(calls, setters));
  const makers = new Set([...direct, ...setUp]);
  let constructors = keysOf([...makers].filter(sharesChannels));
  for (let level = 0; level < MAX_CONSTRUCTOR_LEVELS && constructors.size > 0; level++) {
    const found = functions.filter((each) => !makers.has(each) && intersects(each.calls, constructors));
    for (const maker of found) makers.add(maker);
    // This far from the `make`, a name such as `Get` that other methods have too says little.
    const keys = keysOf(found);
    const others = keysOf(functions.filter((each) => keys.has(each.key) && !makers.has(each)));
    constructors = keysOf(found.filter((each) => !others.has(each.key) && sharesChannels(each)));
  }
  return makers;
}

/** The names of the functions that put a new channel in a field, and of the methods that have those do it. */
function findSetters(functions: readonly Surveyed[]): Set<string> {
  const setters = keysOf(functions.filter(({ stores }) => stores));
  for (let level = 1; level < MAX_CONSTRUCTOR_LEVELS && setters.size > 0; level++) {
    const callers = functions.filter(({ entity, calls }) => entity.decl.recv && intersects(calls, setters));
    for (const { key } of callers) setters.add(key);
  }
  return setters;
}

/** Whether its own text shows a channel or a goroutine. */
export function isConcurrent({ entity }: Surveyed): boolean {
  return CONCURRENT.test(sourceOf(entity.scope, entity.decl));
}

export function callersOf(callees: ReadonlySet<Surveyed>, functions: readonly Surveyed[]): Surveyed[] {
  const keys = keysOf([...callees]);
  return functions.filter(({ calls }) => intersects(calls, keys));
}

export function keysOf(functions: readonly Surveyed[]): Set<string> {
  return new Set(functions.map(({ key }) => key));
}

function holdsChannel(type: Type): boolean {
  const structure = underlying(type);
  return isChannel(type) || (structure.kind === "struct" && structure.fields.some((field) => isChannel(field.type)));
}

/** Whether its caller could get at the channels: through a result or a callback. */
function sharesChannels(maker: Surveyed): boolean {
  const { parameters, results } = signatureOf(maker);
  return (
    results.some((type) => type !== ERROR && !isInert(type)) ||
    parameters.some((type) => underlying(type).kind === "function")
  );
}

import type { FileScope, FunctionEntity, PackageScope, Type } from "../types/index.js";
import { typeNamedBy } from "../types/denote.js";
import { underlying } from "../types/index.js";
import { typeOfFunction } from "../types/members.js";
import { ERROR } from "../types/type.js";
import type { Signature } from "../types/type.js";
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

export function survey(files: readonly FileScope[]): Surveyed[] {
  return files.flatMap(({ file, declarations }) =>
    declarations.flatMap((entity) => {
      if (entity.kind !== "function" || !entity.decl.body) return [];
      const summary = summarize(file).declarations.get(entity.decl);
      return summary ? [{ ...summary, entity, key: entity.decl.recv ? `.${entity.name}` : entity.name }] : [];
    }),
  );
}

export function signatureOf({ entity }: Surveyed): Pick<Signature, "parameters" | "results"> {
  const type = typeOfFunction(entity);
  return type.kind === "function" ? type : { parameters: [], results: [] };
}

export function isChannel(type: Type): boolean {
  return underlying(type).kind === "channel";
}

export function intersects(names: readonly string[], others: ReadonlySet<string>): boolean {
  return names.some((name) => others.has(name));
}

/** The functions that make a channel, or come by one from a function that does. */
export function findMakers(pkg: PackageScope, functions: readonly Surveyed[]): Set<Surveyed> {
  const built = new Set(functions.flatMap(({ builds }) => builds));
  const owners = new Set([...built].filter((name) => holdsChannel(typeNamedBy(pkg.lookup(name), []))));
  let found = functions.filter(({ makes, builds }) => makes || intersects(builds, owners));
  let storing = found.filter(({ stores }) => stores);
  const makers = new Set(found);
  for (let level = 0; level < MAX_CONSTRUCTOR_LEVELS && found.length > 0; level++) {
    const setters = keysOf(storing);
    const constructors = keysOf([...storing, ...found.filter(sharesChannels)]);
    found = functions.filter((each) => !makers.has(each) && intersects(each.calls, constructors));
    // A method that has another fill in its fields has filled them in itself, as far as its own caller can tell.
    storing = found.filter(({ entity, calls }) => entity.decl.recv && intersects(calls, setters));
    for (const maker of found) makers.add(maker);
  }
  return makers;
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

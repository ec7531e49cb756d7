import type { Call, Expression } from "../model/expression.js";
import { cached } from "../model/maps.js";
import type { Site } from "../model/place.js";
import type { Declarations, Role, Routine, Shape, Variable } from "../model/program.js";
import type { Close, Receive, Select, Send } from "../model/statement.js";
import { CallGraph, identifierOf, roleOf } from "./call-graph.js";
import { EffectTable } from "./effects.js";
import { FlowReader } from "./flow-reader.js";
import { summaryOf, Trait } from "./summary.js";

/** A field as its type declares it. There is one for each, so they compare by identity. */
export interface DeclaredField {
  readonly kind: "declared field";
  readonly name: string;
  /** Absent where the code does not say whose field it is. */
  readonly owner: Shape | undefined;
}

/** Where a value can be kept. A routine stands for its result. */
export type Location = Variable | DeclaredField | Routine;

export interface Operation {
  readonly kind: "send" | "receive" | "close";
  readonly site: Site;
  readonly routine: Routine;
  /** Absent for a call that ends a library's channel: `cancel()`, `ticker.Stop()`. */
  readonly statement: Send | Receive | Close | undefined;
  /** That call. */
  readonly call?: Call;
  readonly select: Select | undefined;
  /** Inside a loop of its routine that only a jump or a condition ends. */
  readonly repeats: boolean;
}

/** Named by its position, so that the callee is not read until a channel gets there. The receiver is at -1. */
export interface Parameter {
  readonly kind: "parameter";
  readonly callee: Routine;
  readonly index: number;
}

/** Where a value goes: to a location, to an operation, to unseen code, or to a function that the caller gave. */
export type Sink = Location | Parameter | Operation | "unseen" | "container" | "callback" | "test";

/** Puts a value into a list, map or channel, or takes it out. `+1` is position 1 of a list, and `+*` any. */
export type Step = `${"+" | "-"}${string}`;

export interface Flow {
  readonly to: Sink;
  readonly steps: readonly Step[];
}

/** Where a channel comes from: a `make`, a library's function, or the nil that a variable or field starts as. */
export interface Source {
  readonly kind: "make" | "library" | "nil";
  readonly site: Site;
  readonly routine: Routine;
  /** Of a `make`. */
  readonly capacity?: Expression | undefined;
  /** It closes itself in time, so no wait on it lasts. */
  readonly expires?: boolean;
  /** A timer or a ticker. */
  readonly isClock?: boolean;
  readonly flows: Flow[];
}

/** How values move between locations, whatever the order of the statements. Declarations are read on demand. */
export class FlowGraph {
  readonly sources: Source[] = [];
  readonly operations = new Map<Routine, Operation[]>();
  readonly flows = new Map<Location, Flow[]>();
  /** The locations that are given something other than a new channel. */
  readonly assigned = new Set<Location>();
  /** By a shape's declaration: the routines that have a literal of it. */
  readonly builders = new Map<object, Routine[]>();
  private readonly fields = new Map<string, Map<object | undefined, DeclaredField>>();
  private readonly read = new Set<Routine | readonly Routine[]>();

  constructor(
    readonly declarations: Declarations,
    readonly effects: EffectTable,
    readonly calls: CallGraph,
  ) {}

  readDeclaration(declaration: Routine): void {
    if (this.read.has(declaration)) return;
    this.read.add(declaration);
    for (const routine of this.calls.familyOf(declaration)) {
      new FlowReader(this, routine).read();
      // No search by name finds the code of another package.
      for (const { callee } of summaryOf(routine).calls)
        if (
          callee.place.file.imported &&
          !callee.nested &&
          (!routine.place.file.imported || this.effects.of(callee).traits & Trait.makes)
        )
          this.readDeclaration(callee);
    }
  }

  private readMentions(name: string, role: Role): void {
    const declarations = this.declarations.mentioning(name, role);
    if (this.read.has(declarations)) return;
    this.read.add(declarations);
    for (const declaration of declarations) this.readDeclaration(declaration);
  }

  buildersOf({ name, declaration }: Shape): readonly Routine[] {
    this.readMentions(name, "value");
    return (declaration && this.builders.get(declaration)) ?? [];
  }

  /** Everywhere that the value in a location goes next. */
  flowsFrom(location: Location): readonly Flow[] {
    const isLocal = "place" in location ? location.nested : !("kind" in location) && !location.global;
    const name = "place" in location ? identifierOf(location) : location.name;
    if (!isLocal && name)
      this.readMentions(name, "place" in location ? roleOf(location) : "kind" in location ? "member" : "name");
    return this.aliasesOf(location).flatMap((alias) => this.flows.get(alias) ?? []);
  }

  /** A field whose owner the code does not give may be any field of that name. */
  aliasesOf(location: Location): Location[] {
    const namesakes = "kind" in location ? this.fields.get(location.name) : undefined;
    if (!namesakes || !("kind" in location)) return [location];
    return [...namesakes.values()].filter((other) => other === location || !other.owner || !location.owner);
  }

  fieldOf(name: string, shape: Shape | undefined): DeclaredField {
    const namesakes = cached(this.fields, name, () => new Map<object | undefined, DeclaredField>());
    const owner = shape?.declaration && shape;
    return cached(namesakes, owner?.declaration, () => ({ kind: "declared field", name, owner }));
  }

  /** The variable or field that an expression reads, or takes an item from. */
  locationOf(expression: Expression): Variable | DeclaredField | undefined {
    if (expression.kind === "variable") return expression.variable;
    if (expression.kind === "field") return this.fieldOf(expression.name, expression.owner);
    if (expression.kind === "index") return this.locationOf(expression.object);
    return expression.kind === "pointee" ? this.locationOf(expression.pointer) : undefined;
  }
}

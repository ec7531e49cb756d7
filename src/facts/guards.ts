import type { Call, Expression } from "../model/expression.js";
import type { Routine, Variable } from "../model/program.js";
import type { Statement } from "../model/statement.js";
import { walk, walkExpression } from "../model/walk.js";
import { Facts } from "./index.js";
import { isBuiltin, routineIn, type Slot, summaryOf, summaryOfStatement, Trait } from "./summary.js";

/**
 * The flags, counters and locks that decide whether the operations of a slice happen, or in what order. The code that
 * uses them belongs to the slice, though it touches none of its channels.
 */
export interface Guards {
  /** Set beside an operation, and tested on the way to one: `closed`, `pending`. */
  readonly flags: readonly Slot[];
  /** The same for atomics; also `sync.Once`, wait groups, and the locks that are held at a wait. Any use of one counts. */
  readonly monitors: readonly Slot[];
}

/** The code between a root and the operations of its slice. */
export interface Route {
  readonly routines: ReadonlySet<Routine>;
  isOperation(statement: Statement): boolean;
}

export function guardsOf(facts: Facts, route: Route): Guards {
  const finder = new GuardFinder(facts, route);
  for (const routine of route.routines) finder.read(routine);
  const tested = (slots: ReadonlyMap<object, Slot>): Slot[] =>
    [...slots].flatMap(([identity, slot]) => (finder.tested.has(identity) ? slot : []));
  return { flags: tested(finder.flags), monitors: tested(finder.monitors) };
}

class GuardFinder {
  readonly flags = new Map<object, Slot>();
  readonly monitors = new Map<object, Slot>();
  readonly tested = new Map<object, Slot>();

  constructor(
    private readonly facts: Facts,
    private readonly route: Route,
  ) {}

  read(routine: Routine): void {
    const held = new Map<object, Slot>();
    const values = new Map<Variable, Expression>();
    const { effects } = this.facts;
    const isOperating = this.facts.channels
      .operationsIn(routine)
      .some(({ statement }) => statement && this.route.isOperation(statement));
    const noteWait = (): void => {
      for (const slot of held.values()) this.addMonitor(slot);
    };
    walk(routine.body, {
      statement: (statement) => {
        if (statement.kind === "declare" && statement.value) values.set(statement.variable, statement.value);
        else if (statement.kind === "assign") this.noteAssignment(statement, isOperating);
        else if (
          (statement.kind === "if" || statement.kind === "loop") &&
          statement.condition &&
          this.decides(statement)
        )
          this.noteTest(statement.condition, values);
        else if (this.waitsOnSlice(statement)) noteWait();
        // A deferred unlock leaves the lock held.
        return statement.kind !== "defer" || lockingOf(routineIn(statement.call.callee)) === undefined;
      },
      expression: (expression) => {
        const callee = expression.kind === "call" ? routineIn(expression.callee) : undefined;
        if (!callee || expression.kind !== "call") return;
        if (isBuiltin(callee)) this.noteLibraryCall(expression, callee, held);
        else if (this.route.routines.has(callee) && effects.of(callee).traits & Trait.blocks) noteWait();
        else if (isAccessor(callee)) this.readSetter(callee, isOperating);
      },
    });
  }

  /** Whether a branch or loop has an operation in it, or can jump past one. */
  private decides(statement: Statement): boolean {
    const own = summaryOfStatement(statement);
    return (
      own.jumps ||
      (own.traits & Trait.operates) !== 0 ||
      own.calls.some(({ callee }) => this.route.routines.has(callee))
    );
  }

  private waitsOnSlice(statement: Statement): boolean {
    if (statement.kind !== "select") return statement.kind !== "close" && this.route.isOperation(statement);
    return !statement.default && statement.cases.some(({ operation }) => this.route.isOperation(operation));
  }

  /** Far from the operations only a plain yes or no is taken for a flag, since much else is counted and cleared. */
  private noteAssignment({ target, value }: Extract<Statement, { kind: "assign" }>, isNear: boolean): void {
    const isStep =
      value.kind === "primitive" &&
      (value.operator === "+" || value.operator === "-") &&
      value.operands[1]?.kind === "constant";
    const isFlag = value.kind === "constant" ? isNear || typeof value.value === "boolean" : isNear && isStep;
    if (isFlag) this.add(this.flags, slotOf(target));
  }

  private readSetter({ body }: Routine, isNear: boolean): void {
    walk(body, {
      statement: (statement) => {
        if (statement.kind === "assign") this.noteAssignment(statement, isNear);
      },
      expression: (expression) => {
        const callee = expression.kind === "call" ? routineIn(expression.callee) : undefined;
        if (callee && expression.kind === "call") this.noteLibraryCall(expression, callee, new Map());
      },
    });
  }

  /** Follows a condition back through the locals and the getters that it reads. */
  private noteTest(condition: Expression, values: Map<Variable, Expression>): void {
    walkExpression(condition, {
      expression: (part) => {
        this.add(this.tested, slotOf(part));
        const value = part.kind === "variable" ? values.get(part.variable) : undefined;
        if (value && part.kind === "variable" && values.delete(part.variable)) this.noteTest(value, values);
        const callee = part.kind === "call" ? routineIn(part.callee) : undefined;
        if (callee && !isBuiltin(callee) && isAccessor(callee))
          for (const slot of summaryOf(callee).uses.keys()) this.add(this.tested, slot);
      },
    });
  }

  private noteLibraryCall({ self, arguments: given }: Call, callee: Routine, held: Map<object, Slot>): void {
    const slot = slotOf(self ?? (given[0]?.kind === "address" ? given[0] : undefined));
    const { traits } = this.facts.effects.of(callee);
    const locking = lockingOf(callee);
    if (!slot || traits & Trait.arms) return;
    if (locking === "locks") this.add(held, slot);
    else if (locking === "unlocks") held.delete(this.identityOf(slot));
    else if (traits & Trait.blocks || given.some(({ kind }) => kind === "function")) this.addMonitor(slot);
    // An atomic is set by a call that gives it a value.
    else if (given.length > (self ? 0 : 1)) this.add(this.monitors, slot);
  }

  private addMonitor(slot: Slot): void {
    this.add(this.monitors, slot);
    this.add(this.tested, slot);
  }

  private add(slots: Map<object, Slot>, slot: Slot | undefined): void {
    if (slot) slots.set(this.identityOf(slot), slot);
  }

  private identityOf(slot: Slot): object {
    return "kind" in slot ? this.facts.flows.fieldOf(slot.name, slot.owner) : slot;
  }
}

export function slotOf(expression: Expression | undefined): Slot | undefined {
  if (expression?.kind === "address") return slotOf(expression.target);
  return expression?.kind === "variable" ? expression.variable : expression?.kind === "field" ? expression : undefined;
}

/** A getter, a setter or a predicate: it calls nothing but the runtime. */
export function isAccessor(routine: Routine): boolean {
  const { calls, traits } = summaryOf(routine);
  return !(traits & (Trait.callsUnseen | Trait.dispatches)) && calls.every(({ callee }) => isBuiltin(callee));
}

/** These are the names in `runtime/go/sync.go`. */
export function lockingOf(routine: Routine | undefined): "locks" | "unlocks" | undefined {
  const name = routine && isBuiltin(routine) ? (routine.name ?? "") : "";
  if (/Mutex\.R?Lock$/.test(name)) return "locks";
  return /Mutex\.R?Unlock$/.test(name) ? "unlocks" : undefined;
}

import type { Call } from "../model/expression.js";
import { cached } from "../model/maps.js";
import type { Routine } from "../model/program.js";
import type { Each, Loop, Statement } from "../model/statement.js";
import { blocksOf, expressionsOf, walk, walkExpression } from "../model/walk.js";

/** Where a statement stands in its routine. */
export interface Position {
  readonly routine: Routine;
  readonly statement: Statement;
  readonly block: readonly Statement[];
  /** Of the statement that holds the block. */
  readonly outer: Position | undefined;
}

type Part = Statement | Call | Routine;

const known = new WeakMap<Routine, ReadonlyMap<Part, Position>>();

/** Of a statement, or of the statement that holds a call or a function literal. A select stands for its operations. */
export function positionIn(routine: Routine, part: Part): Position | undefined {
  return cached(known, routine, () => positionsIn(routine)).get(part);
}

function positionsIn(routine: Routine): Map<Part, Position> {
  const positions = new Map<Part, Position>();
  const visit = (block: readonly Statement[], outer: Position | undefined): void => {
    for (const statement of block) {
      const position = { routine, statement, block, outer };
      positions.set(statement, position);
      if (statement.kind === "select") for (const { operation } of statement.cases) positions.set(operation, position);
      for (const expression of expressionsOf(statement)) {
        walkExpression(expression, {
          statement: () => false,
          expression(part) {
            if (part.kind === "sequence") visit(part.statements, position);
            else if (part.kind === "call") positions.set(part, position);
            else if (part.kind === "function") positions.set(part.routine, position);
          },
        });
      }
      for (const inner of blocksOf(statement)) visit(inner, position);
    }
  };
  visit(routine.body, undefined);
  return positions;
}

/** The position itself, and then those around it. */
export function outward(position: Position): Position[] {
  const all: Position[] = [];
  for (let each: Position | undefined = position; each; each = each.outer) all.push(each);
  return all;
}

/** The statements that have run when it takes effect, in order. For a `defer` that is all the routine. */
export function before(position: Position): readonly Statement[] {
  if (position.statement.kind === "defer") {
    const { body } = position.routine;
    const at = body.indexOf(position.statement);
    return body.filter((each, index) => each.kind !== "defer" || index > at);
  }
  return outward(position)
    .reverse()
    .flatMap(({ block, statement }) => block.slice(0, block.indexOf(statement)))
    .filter(({ kind }) => kind !== "defer");
}

/** The statements that follow it, as far as the end of `within`, or else of the routine. */
export function after(position: Position, within?: Statement): Statement[] {
  const all = outward(position);
  const inside = within
    ? all.slice(
        0,
        all.findIndex(({ statement }) => statement === within),
      )
    : all;
  return inside.flatMap(({ block, statement }) => block.slice(block.indexOf(statement) + 1));
}

/** Innermost first. A deferred call runs after its loops have ended. */
export function loopsAround({ outer, statement }: Position): (Loop | Each)[] {
  const around = outer && statement.kind !== "defer" ? outward(outer) : [];
  return around.flatMap(({ statement: each }) => (each.kind === "loop" || each.kind === "each" ? each : []));
}

/** Only a jump or a condition ends it, and no count. */
export function isOpenEnded(loop: Loop | Each): boolean {
  return loop.kind === "loop" && (!loop.condition || loop.post.length === 0);
}

/** Whether some statements can leave the loop that holds them. */
export function mayLeave(statements: readonly Statement[], loop: Loop | Each): boolean {
  let leaves = false;
  walk(statements, {
    statement: (each) =>
      !(leaves ||=
        each.kind === "return" || each.kind === "goto" || (each.kind === "break" && each.label === loop.label)),
  });
  return leaves;
}

/** The loops that may come round to the position again, innermost first. */
export function loopsRepeating(position: Position): (Loop | Each)[] {
  const loops = loopsAround(position);
  const isLeft = (loop: Loop | Each): boolean => {
    const next = after(position, loop).find(({ kind }) => JUMPS.has(kind));
    const isOuter =
      next?.kind === "break" && loops.slice(loops.indexOf(loop)).some(({ label }) => label === next.label);
    return next !== undefined && next.kind !== "continue" && (next.kind !== "break" || isOuter);
  };
  return position.statement.kind === "return" ? [] : loops.filter((loop) => !isLeft(loop));
}

const JUMPS: ReadonlySet<Statement["kind"]> = new Set(["return", "throw", "halt", "exit", "break", "continue", "goto"]);

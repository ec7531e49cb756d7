/**
 * A `go` statement evaluates its function and arguments at once. A closure around the call would evaluate them later,
 * so those that can change are first bound to variables:
 *
 *     text := s.Text()
 *     go func() { defer wg.Done(); send(text, out) }()
 */
import type { Expr, GoStmt } from "../../../go/syntax/ast.js";
import { unparen } from "../../../go/syntax/walk.js";
import { constantOf, memberOf, receiverOf, typeOf, underlying } from "../../../go/types/index.js";
import type { Cursor } from "../editing/cursor.js";
import { type Draft, runLiteral } from "../editing/draft.js";
import { spacedAlone } from "../editing/spacing.js";
import { mentionsAs } from "../reading/mentions.js";
import { calleeOf } from "../reading/operations.js";
import { lastNameOf, parametersOf, type Reference, referenceOf, spellAt } from "../reading/reference.js";
import { isLoopVariable, isNeverReplaced, isStableExpression } from "../reading/stability.js";

/** Gives the name under which the new goroutine sees the channel that a reference holds at the `go` statement. */
type Capture = (channel: Reference | undefined) => string;

/** Makes a statement the first that a goroutine runs, in a wrapper unless the goroutine is a function literal. */
export function runFirst(draft: Draft, go: Cursor<GoStmt>, write: (capture: Capture) => string): void {
  const bindings = new Bindings(draft, go);
  const literal = go.locate(unparen(go.node.call.fun)).as("FuncLit");
  if (literal) {
    draft.prepend(
      literal,
      write((channel) => spellAt(channel, literal.body[0] ?? go) ?? draft.abandon()),
    );
    return;
  }
  const call = bindings.call();
  const first = write((channel) => bindings.channel(channel));
  draft.wrap(go, (comment) => bindings.code + runLiteral("go", first, call + comment));
}

class Bindings {
  code = "";
  /** By the text of the variable or field that each holds. */
  private readonly names = new Map<string, string>();

  constructor(
    private readonly draft: Draft,
    private readonly go: Cursor<GoStmt>,
  ) {}

  /** The call, with names in place of the operands that had to be bound. */
  call(): string {
    const { draft, go } = this;
    const call = go.locate(go.node.call);
    const callee = calleeOf(call);
    const parameters = callee ? parametersOf(callee.node) : [];
    const [only, second] = call.node.args;
    // In `f(g())`, `g` may give several values.
    const isSingle = (kind: string): boolean => kind !== "tuple" && (kind !== "unknown" || parameters.length === 1);
    if (only?.type === "CallExpr" && !second && !isSingle(typeOf(go.scope, only).kind)) return draft.abandon();

    const head = this.unstablePartOfCallee();
    const operands = [
      ...(head ? [{ expr: head, name: head.type === "SelectorExpr" ? head.sel.name : "run" }] : []),
      ...call.node.args
        .map((expr, index) => ({ expr, name: parameters[index]?.name ?? "arg" }))
        .filter(({ expr }) => !isStableExpression(go.locate(expr), go)),
    ];
    let text = "";
    let done = call.node.start;
    for (const { expr, name } of operands) {
      text += draft.codeOf(call, { start: done, end: expr.start }) + this.bind(expr, name);
      done = expr.end;
    }
    return text + draft.codeOf(call, { start: done, end: call.node.end });
  }

  channel(reference: Reference | undefined): string {
    const text = spellAt(reference, this.go);
    if (!reference || text === undefined) return this.draft.abandon();
    return isNeverReplaced(reference, this.go) ? text : this.declare(text, lastNameOf(reference), reference);
  }

  /** The function value, or just the receiver where a method is given a pointer to it. */
  private unstablePartOfCallee(): Expr | undefined {
    const { go } = this;
    const fun = unparen(go.node.call.fun);
    const generic = fun.type === "IndexExpr" || fun.type === "IndexListExpr" ? fun.x : fun;
    if (go.scope.referentOf(generic)?.kind === "function") return undefined;
    if (fun.type !== "SelectorExpr" || go.scope.referentOf(fun))
      return isStableExpression(go.locate(fun), go) ? undefined : fun;

    const type = typeOf(go.scope, fun.x);
    const member = memberOf(type, fun.sel.name);
    const holder = referenceOf(go, fun.x);
    const { kind } = underlying(type);
    const takesPointer =
      member.kind === "abstract" || (member.kind === "method" && receiverOf(member.entity.decl)?.pointer);
    if (takesPointer && holder && isNeverReplaced(holder, go)) return undefined;
    if (takesPointer && fun.x.type === "Ident" && (kind === "pointer" || kind === "interface")) return fun.x;
    const operand = member.kind === "field" ? fun : fun.x;
    const copiesThroughPointer = member.kind !== "field" && kind === "pointer";
    return !copiesThroughPointer && member.kind !== "unseen" && isStableExpression(go.locate(operand), go)
      ? undefined
      : fun;
  }

  private bind(expr: Expr, preferredName: string): string {
    const { draft, go } = this;
    if (takesTypeFromContext(go, expr)) return draft.abandon();
    const reference = expr.type === "UnaryExpr" ? undefined : referenceOf(go, expr);
    const operand = go.locate(expr);
    return this.declare(
      operand.text.includes("\n") ? draft.codeOf(operand) : spacedAlone(operand),
      preferredName,
      reference,
    );
  }

  private declare(value: string, preferredName: string, reference: Reference | undefined): string {
    const known = reference && this.names.get(value);
    if (known) return known;
    const lower = preferredName === "_" ? "arg" : preferredName.charAt(0).toLowerCase() + preferredName.slice(1);
    const name = reference && this.mayShadow(reference) ? value : this.draft.freshName(this.go, lower, "value");
    this.names.set(value, name);
    this.code += `${name} := ${value}\n`;
    return name;
  }

  /** `v := v` hides a loop's variable from the rest of the block, which must not assign it or hide it again. */
  private mayShadow(reference: Reference): boolean {
    const { go } = this;
    const block = go.parent;
    if (!block || reference.fields.length > 0 || !isLoopVariable(go, reference.variable)) return false;
    const isAlone = block.body.filter((statement) => statement.as("GoStmt")).length === 1;
    return isAlone && !mentionsAs(reference, "assign").some((target) => block.contains(target));
  }
}

/** A comparison, or a shift of a constant, has the type of the parameter. In a variable it would be `bool` or `int`. */
function takesTypeFromContext(near: Cursor, expression: Expr): boolean {
  const expr = unparen(expression);
  if (expr.type === "UnaryExpr") return expr.op !== "<-" && expr.op !== "&" && takesTypeFromContext(near, expr.x);
  if (expr.type !== "BinaryExpr") return false;
  if (expr.op === "<<" || expr.op === ">>") return constantOf(near.scope, expr.x) !== undefined;
  const isComparison = ["==", "!=", "<", "<=", ">", ">="].includes(expr.op);
  return isComparison || takesTypeFromContext(near, expr.x) || takesTypeFromContext(near, expr.y);
}

import type { TSESTree } from "@typescript-eslint/utils";
import type { Expression } from "../../model/expression.js";
import type { Site } from "../../model/place.js";
import type { Loop, Statement } from "../../model/statement.js";
import { isPause } from "../source/syntax.js";
import { closest, isCall, isFunction, type Node, ownNodesOf, sourceOf } from "../source/tree.js";
import { stopIfTold } from "./awaits.js";
import { assign, call, constant, declare, evaluate, field, leave, not, read, temporary, when } from "./build.js";
import { lowerExpression } from "./expressions.js";
import { bind } from "./patterns.js";
import { mayPerform } from "./reach.js";
import { callRuntime } from "./runtime.js";
import { subjectOf } from "./sites.js";
import { type JumpContext, lowerStatement } from "./statements.js";
import type { Unit } from "./unit.js";
import { enterScope, variableOf } from "./variables.js";

type EachNode = TSESTree.ForOfStatement | TSESTree.ForInStatement;
type LoopNode = EachNode | TSESTree.ForStatement | TSESTree.WhileStatement | TSESTree.DoWhileStatement;

export function lowerLoop(context: JumpContext, node: LoopNode): Statement[] {
  const { unit, jumps } = context;
  const loop = { kind: "loop", site: unit.siteOf(node), label: jumps.label, serves: serves(unit, node) } as const;
  switch (node.type) {
    case "WhileStatement":
      return [{ ...loop, ...conditionOf(context, node.test), body: lowerStatement(context, node.body), post: [] }];
    case "DoWhileStatement": {
      const post = [when(loop.site, not(lowerExpression(context, node.test)), [leave(loop.label)])];
      return [{ ...loop, body: lowerStatement(context, node.body), post }];
    }
    case "ForStatement": {
      const { init, update } = node;
      const isDeclaration = init?.type === "VariableDeclaration";
      const start = !init
        ? []
        : isDeclaration
          ? lowerStatement(context, init)
          : [evaluate(lowerExpression(context, init))];
      const post = [...rebindCaptured(context, node), ...(update ? [evaluate(lowerExpression(context, update))] : [])];
      const body = lowerStatement(context, node.body);
      return [...enterScope(context, node), ...start, { ...loop, ...conditionOf(context, node.test), body, post }];
    }
    default:
      return waitsForItems(context, node) ? lowerCursorLoop(context, node, loop.serves) : [lowerEach(context, node)];
  }
}

function serves(unit: Unit, node: LoopNode): boolean {
  return !unit.file.builtin && ownNodesOf(node).some(isPause) && mayPerform(unit, node, "send", "close");
}

function conditionOf(context: JumpContext, test: Node | null): Pick<Loop, "condition"> {
  return !test || (test.type === "Literal" && test.value) ? {} : { condition: lowerExpression(context, test) };
}

/** Each turn of `for (let ...)` has its own variables, which only closures can tell. */
function rebindCaptured({ unit }: JumpContext, node: TSESTree.ForStatement): Statement[] {
  const owner = closest(node, isFunction);
  return unit.names
    .declaredIn(node)
    .filter((binding) => unit.names.usesOf(binding).some((use) => closest(use, isFunction) !== owner))
    .flatMap((binding) => {
      const [variable, old] = [variableOf(unit, binding), temporary()];
      return [declare(old, read(variable)), declare(variable, read(old))];
    });
}

/** `for await`, or a library's own spelling such as `for (const value of yield* each(ch))`. */
function waitsForItems({ unit }: JumpContext, node: EachNode): boolean {
  if (node.type === "ForInStatement") return false;
  const source = sourceOf(node.right);
  return (
    node.await ||
    (isCall(source) && unit.imports.spellingsOf(source, "iterate").some(({ pattern }) => !pattern.isMethod))
  );
}

function bodyOfEach(context: JumpContext, node: EachNode, item: Expression): Statement[] {
  const target = node.left.type === "VariableDeclaration" ? node.left.declarations[0].id : node.left;
  return [...enterScope(context, node), ...bind(context, target, item), ...lowerStatement(context, node.body)];
}

function lowerEach(context: JumpContext, node: EachNode): Statement {
  const { unit, jumps } = context;
  const site = unit.siteOf(node);
  const item = temporary();
  const source = lowerExpression(context, node.right);
  const each = { kind: "each", site, label: jumps.label, body: bodyOfEach(context, node, read(item)) } as const;
  const overKeys = node.type === "ForInStatement";
  if (unit.file.builtin) return { ...each, collection: source, [overKeys ? "key" : "value"]: item };
  return {
    ...each,
    collection: callRuntime(site, "collections", overKeys ? "keysOf" : "itemsOf", source),
    value: item,
  };
}

/** Takes items from a cursor, and tells the cursor when the loop is left before its end. */
function lowerCursorLoop(context: JumpContext, node: EachNode, serves: boolean): Statement[] {
  const { unit } = context;
  const { label } = context.jumps;
  const end = unit.file.text.lastIndexOf(")", node.body.range[0]) + 1;
  const site: Site = { ...unit.siteOf({ range: [node.range[0], end] }), ...subjectOf(unit, node.right) };
  const [cursor, step, isInBody] = [temporary(), temporary(), temporary()];
  const invoke = (name: string): Expression => call(site, { kind: "method", name }, [], read(cursor));
  const body = [
    assign(read(isInBody), constant(false)),
    declare(step, invoke("take")),
    when(site, field(read(step), "done"), [leave(label)]),
    assign(read(isInBody), constant(true)),
    ...bodyOfEach(context, node, field(read(step), "value")),
  ];
  return [
    declare(cursor, callRuntime(site, "cursors", "cursorOf", lowerExpression(context, node.right))),
    declare(isInBody, constant(false)),
    {
      kind: "try",
      body: [{ kind: "loop", site, label, body, post: [], serves }],
      finally: [when(site, read(isInBody), [evaluate(invoke("leave"))])],
    },
    ...stopIfTold(context, site),
  ];
}

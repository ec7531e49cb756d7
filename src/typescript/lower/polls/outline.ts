// A library's operations are plain calls in the routines that the explorer runs, and a poll is a call followed by tests
// of its result. The structural checks read `select` statements, so a function that polls also gets an outline:
//
//   const got = ch.tryRecv();          select {
//   if (got) use(got.value);             case value = <-ch: use(...)
//   else await out.send(1);              default: out <- ...
//                                      }
import type { TSESTree } from "@typescript-eslint/utils";
import type { Routine } from "../../../model/program.js";
import type { Label, SelectCase, Statement } from "../../../model/statement.js";
import { walk } from "../../../model/walk.js";
import { closest, encloses, type FunctionNode, isFunction, type Node, sourceOf } from "../../source/tree.js";
import { constant, declare, leave, read, temporary, UNDEFINED, when } from "../build.js";
import { bodyOf } from "../routines.js";
import { callSiteOf, subjectOf } from "../sites.js";
import { type Jump, targetOf, type Unit } from "../unit.js";
import { variableOf } from "../variables.js";
import { carriesData, conditionOf, effectsOf, mayStrandSender, referenceTo } from "./effects.js";
import { equals, judge, type Outcomes } from "./outcomes.js";
import { type Outcome, type Poll, pollAt } from "./spellings.js";

/** Each poll whose result is tested after another poll repeats the code between, so later ones count as plain calls. */
const MOST_OPEN_POLLS = 6;

/** The outlines of the functions that poll. */
export function pollingRoutines(unit: Unit, isEntry: (node: FunctionNode) => boolean): Routine[] {
  if (!unit.imports.libraries.some((library) => mayStrandSender(library) || library.tryReceive.length > 0)) return [];
  const polls = new Map<FunctionNode | undefined, Poll[]>();
  for (const poll of unit.nodes.flatMap((node) => pollAt(unit, node) ?? [])) {
    const owner = closest(poll.node, isFunction);
    polls.set(owner, [...(polls.get(owner) ?? []), poll]);
  }
  return Array.from(polls, ([owner, own]): Routine => {
    const code = owner?.body ?? unit.program;
    const statements = code.type === "BlockStatement" || code.type === "Program" ? code.body : [code];
    const body = new Outline(unit, code, own).list(statements, { outcomes: new Map(), jumps: undefined, isLast: true });
    const head = owner && { name: bodyOf(unit, owner).name, exported: isEntry(owner) };
    return { ...head, place: unit.siteOf(owner ?? unit.program), parameters: [], body };
  });
}

interface Position {
  readonly outcomes: Outcomes;
  readonly jumps: Jump | undefined;
  /** The function ends straight after. */
  readonly isLast: boolean;
  readonly labels?: readonly string[];
}

class Outline {
  /** The uses of received values that have been outlined, in order. */
  private readonly usedValues: Node[] = [];

  constructor(
    private readonly unit: Unit,
    private readonly code: Node,
    private readonly polls: readonly Poll[],
  ) {}

  list(nodes: readonly Node[], at: Position): Statement[] {
    const statements: Statement[] = [];
    for (const [index, node] of nodes.entries()) {
      const poll = this.newPollIn(headOf(node), at);
      if (poll) return [...statements, ...this.pollThenList(poll, nodes.slice(index), at)];
      statements.push(...this.statement(node, { ...at, isLast: at.isLast && index === nodes.length - 1 }));
      if (leaves(statements)) break;
    }
    return statements;
  }

  private newPollIn(head: Node | null | undefined, { outcomes }: Position): Poll | undefined {
    if (!head || [...outcomes.keys()].filter((poll) => isTestedFrom(poll, head)).length >= MOST_OPEN_POLLS)
      return undefined;
    return this.polls.find((poll) => !outcomes.has(poll) && encloses(head, poll.node));
  }

  /** Each arm has the statements that depend on the poll. If only one arm goes on after them, it has the rest too. */
  private pollThenList(poll: Poll, nodes: readonly Node[], at: Position): Statement[] {
    const uses = [poll.node, ...poll.subjects, ...poll.values];
    const count = nodes.findLastIndex((node) => uses.some((use) => encloses(node, use))) + 1;
    const isLast = at.isLast && count === nodes.length;
    return this.select(
      poll,
      { ...at, isLast },
      (inner) => this.list(nodes.slice(0, count), inner),
      () => this.list(nodes.slice(count), at),
    );
  }

  private select(poll: Poll, at: Position, arm: (at: Position) => Statement[], rest: () => Statement[]): Statement[] {
    const { unit } = this;
    const site = { ...callSiteOf(unit, poll.node), ...(poll.cases[0] && subjectOf(unit, poll.cases[0])) };
    const bodyFor = (outcome: Outcome): Statement[] => {
      const hasThrown = poll.kind === "signal" && poll.node.type === "CallExpression" && outcome === 0;
      const body = hasThrown ? [] : arm({ ...at, outcomes: new Map(at.outcomes).set(poll, outcome) });
      return (hasThrown || at.isLast) && !leaves(body) ? [...body, { kind: "return", site }] : body;
    };
    const cases = poll.cases.map((source, position) => {
      const since = this.usedValues.length;
      const body = bodyFor(position);
      const isKept = this.usedValues.slice(since).some((use) => poll.values.includes(use));
      return { operation: this.operationOf(poll, source, isKept), body };
    });
    const fallback = poll.hasDefault ? { site, body: bodyFor("default") } : undefined;
    const [only, another] = [...cases, ...(fallback ? [fallback] : [])].filter(({ body }) => !leaves(body));
    if (!another) only?.body.push(...rest());
    return [{ kind: "select", site, cases, default: fallback }, ...(another ? rest() : [])];
  }

  private operationOf(poll: Poll, source: Node | undefined, isKept: boolean): SelectCase["operation"] {
    const { unit } = this;
    const place = unit.siteOf(poll.node);
    if (!source) return { kind: "send", site: place, channel: read(temporary()), value: UNDEFINED };
    return {
      kind: "receive",
      site: { ...place, ...subjectOf(unit, source) },
      channel: referenceTo(unit, source),
      ...(isKept && { value: temporary() }),
      signal: poll.kind === "signal" || (!isKept && !carriesData(unit, this.code, source)),
    };
  }

  private statement(node: Node, at: Position): Statement[] {
    const site = this.unit.siteOf(node);
    switch (node.type) {
      case "BlockStatement":
        return this.list(node.body, { ...at, labels: [] });
      case "LabeledStatement": {
        const inner = withJump({ ...at, labels: [node.label.name] }, "block");
        return block(inner.jumps.label, this.list([node.body], { ...inner, labels: [node.label.name] }));
      }
      case "IfStatement":
        return this.branch(
          node.test,
          at,
          () => this.list([node.consequent], at),
          () => this.list(node.alternate ? [node.alternate] : [], at),
        );
      case "SwitchStatement":
        return this.switch(node, at);
      case "WhileStatement":
      case "DoWhileStatement":
      case "ForStatement":
        return this.loop(node, at);
      case "ForOfStatement":
      case "ForInStatement": {
        const inner = withJump(at, "loop");
        const body = this.list([node.body], inner);
        return [
          ...this.effects(node.right, at),
          { kind: "each", site, label: inner.jumps.label, collection: UNDEFINED, body },
        ];
      }
      case "TryStatement": {
        const cleanUp = [node.handler?.body, node.finalizer].flatMap((part) =>
          part ? [this.list([part], { ...at, isLast: false })] : [],
        );
        // The handlers come first, so that the block's way out is the statement's.
        return [...cleanUp.map((part) => when(site, constant(true), part)), ...this.list([node.block], at)];
      }
      case "BreakStatement":
      case "ContinueStatement":
        return [jumpOf(node, at) ?? { kind: "return", site }];
      case "ReturnStatement":
      case "ThrowStatement":
        return [...this.effects(node, at), { kind: "return", site }];
      case "VariableDeclaration":
        return [...this.effects(node, at), ...this.declarations(node)];
      default:
        return this.effects(node, at);
    }
  }

  private declarations({ declarations }: TSESTree.VariableDeclaration): Statement[] {
    return declarations.flatMap(({ id }) => {
      const binding = this.unit.names.bindingOf(id);
      return binding ? declare(variableOf(this.unit, binding)) : [];
    });
  }

  private effects(code: Node, { outcomes }: Position): Statement[] {
    const open = [...outcomes.keys()];
    this.usedValues.push(...open.flatMap(({ values }) => values.filter((use) => encloses(code, use))));
    const isPartOfPoll = (node: Node): boolean =>
      open.some(
        (poll) =>
          encloses(poll.node, node) || sourceOf(node.type === "AssignmentExpression" ? node.right : node) === poll.node,
      );
    return effectsOf(this.unit, code, isPartOfPoll);
  }

  private branch(test: Node, at: Position, then: () => Statement[], otherwise: () => Statement[]): Statement[] {
    const answer = judge(this.unit, at.outcomes, test);
    if (answer !== undefined) return answer ? then() : otherwise();
    return [...this.effects(test, at), when(this.unit.siteOf(test), conditionOf(this.unit, test), then(), otherwise())];
  }

  private switch({ discriminant, cases, range }: TSESTree.SwitchStatement, at: Position): Statement[] {
    const inner = { ...withJump(at, "switch"), isLast: false };
    const answers = cases.map(({ test }) => (test ? equals(this.unit, at.outcomes, discriminant, test) : false));
    if (answers.includes(undefined)) {
      const condition = conditionOf(this.unit, discriminant);
      const arms = cases.map(({ consequent }) =>
        when(this.unit.siteOf({ range }), condition, this.list(consequent, inner)),
      );
      return [...this.effects(discriminant, at), ...block(inner.jumps.label, arms)];
    }
    const first = answers.includes(true) ? answers.indexOf(true) : cases.findIndex(({ test }) => !test);
    const taken = first < 0 ? [] : cases.slice(first).flatMap(({ consequent }) => consequent);
    return block(inner.jumps.label, this.list(taken, inner));
  }

  private loop(
    node: TSESTree.WhileStatement | TSESTree.DoWhileStatement | TSESTree.ForStatement,
    at: Position,
  ): Statement[] {
    const { test } = node;
    const inner = withJump(at, "loop");
    const { label } = inner.jumps;
    const isTestedFirst = node.type !== "DoWhileStatement";
    const body = (): Statement[] => this.list([node.body], inner);
    const guard = (): Statement[] => {
      if (!test) return [];
      const decide = (position: Position): Statement[] => {
        const poll = this.newPollIn(test, position);
        if (poll) return this.select(poll, position, decide, () => []);
        return this.branch(
          test,
          position,
          () => (isTestedFirst ? this.list([node.body], position) : []),
          () => [leave(label)],
        );
      };
      return decide(inner);
    };
    const turn = test && isTestedFirst ? guard() : [...body(), ...guard()];
    const post = node.type === "ForStatement" && node.update ? this.effects(node.update, at) : [];
    return [{ kind: "loop", site: this.unit.siteOf(node), label, body: turn, post }];
  }
}

/** The part of a statement that always runs, and runs first. */
function headOf(node: Node): Node | undefined {
  if (node.type === "IfStatement") return node.test;
  if (node.type === "SwitchStatement") return node.discriminant;
  return "body" in node || node.type === "TryStatement" ? undefined : node;
}

function isTestedFrom({ subjects }: Poll, node: Node): boolean {
  return subjects.some(({ range }) => range[0] >= node.range[0]);
}

function withJump(at: Position, kind: Jump["kind"]): Position & { readonly jumps: Jump } {
  const jumps = { label: { name: kind }, kind, names: at.labels ?? [], outer: at.jumps };
  return { outcomes: at.outcomes, jumps, isLast: false };
}

function jumpOf(
  node: TSESTree.BreakStatement | TSESTree.ContinueStatement,
  { jumps }: Position,
): Statement | undefined {
  const kind = node.type === "BreakStatement" ? "break" : "continue";
  const target = targetOf(jumps, node);
  return target && { kind, label: target.label };
}

/** A block that is left only at its end is no block. */
function block(label: Label, body: Statement[]): Statement[] {
  const last = body.at(-1);
  const plain = last?.kind === "break" && last.label === label ? body.slice(0, -1) : body;
  let isLeft = false as boolean;
  walk(plain, { statement: (each) => (isLeft ||= each.kind === "break" && each.label === label) || true });
  return isLeft ? [{ kind: "block", label, body: plain }] : plain;
}

function leaves(statements: readonly Statement[]): boolean {
  const kind = statements.at(-1)?.kind;
  return kind === "return" || kind === "break" || kind === "continue";
}

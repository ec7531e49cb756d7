import type { TSESLint, TSESTree } from "@typescript-eslint/utils";
import { statementsIn } from "../source/syntax.js";
import { codeUnitsOf, statementsOf } from "./statements.js";

/** The rest of a list of statements, which cannot run. */
export interface DeadStretch {
  /** Without the hoisted declarations, which may stand between them. */
  readonly statements: readonly TSESTree.Node[];
  readonly start: number;
  readonly end: number;
  /** The statement before them, which never goes on to the next. */
  readonly cause: TSESTree.Node;
}

/** Named one by one, because ESLint would test every node against `:statement`. */
const STATEMENTS = `Block Break Continue Debugger DoWhile Expression ForIn ForOf For If Labeled Return Switch Throw Try
  While With`
  .split(/\s+/)
  .map((name) => `${name}Statement`)
  .concat("VariableDeclaration", "ClassDeclaration", "TSEnumDeclaration")
  .concat("ExportNamedDeclaration", "ExportDefaultDeclaration");

/** False for nearly every file: no statement that could fail to go on has another after it. */
export function mayHaveDeadCode(code: TSESLint.SourceCode): boolean {
  return codeUnitsOf(code).some((unit) =>
    statementsOf(unit).some((node) => (statementsIn(node.parent)?.at(-1) ?? node) !== node && mayStop(node)),
  );
}

function mayStop(node: TSESTree.Node | null | undefined): boolean {
  while (node?.type === "IfStatement" && mayStop(node.consequent)) node = node.alternate;
  switch (node?.type) {
    case "ReturnStatement":
    case "ThrowStatement":
    case "BreakStatement":
    case "ContinueStatement":
      return true;
    case "BlockStatement":
      return node.body.some(mayStop);
    case "TryStatement":
      return mayStop(node.block) || mayStop(node.finalizer);
    case "SwitchStatement":
      return node.cases.some(({ test }) => !test) && (node.cases.at(-1)?.consequent.some(mayStop) ?? false);
    case "WhileStatement":
    case "ForStatement":
      return !node.test || node.test.type === "Literal";
    default:
      return ["DoWhileStatement", "LabeledStatement", "WithStatement"].includes(node?.type ?? "");
  }
}

/** Listeners that find dead stretches by ESLint's code-path analysis. One inside another is left out. */
export function watchForDeadCode(found: (stretch: DeadStretch) => void): TSESLint.RuleListener {
  /** How many reachable segments are open in the current function, and in each function around it. */
  let reachable = 0;
  const outer: number[] = [];
  let reportedUntil = 0;

  const check = (node: TSESTree.Node): void => {
    if (reachable > 0 || node.range[0] < reportedUntil || isInert(node)) return;
    const siblings = statementsIn(node.parent) ?? [];
    const index = siblings.indexOf(node);
    const cause = siblings.slice(0, index).findLast((sibling) => !isInert(sibling));
    const statements = siblings.slice(index).filter((sibling) => !isInert(sibling));
    reportedUntil = (statements.at(-1) ?? node).range[1];
    // With nothing before it, it is a `catch` that ESLint thinks nothing can enter.
    if (cause) found({ statements, start: node.range[0], end: reportedUntil, cause });
  };

  return {
    onCodePathStart() {
      outer.push(reachable);
      reachable = 0;
    },
    onCodePathEnd() {
      reachable = outer.pop() ?? 0;
    },
    onCodePathSegmentStart() {
      reachable++;
    },
    onCodePathSegmentEnd() {
      reachable--;
    },
    ...Object.fromEntries(STATEMENTS.map((type) => [type, check])),
  };
}

/** It is hoisted or erased, so it does not matter whether control gets there. */
function isInert(node: TSESTree.Node): boolean {
  switch (node.type) {
    case "VariableDeclaration":
      return node.declare || (node.kind === "var" && node.declarations.every(({ init }) => !init));
    case "ClassDeclaration":
      return node.declare;
    case "TSEnumDeclaration":
      return node.declare || node.const;
    case "ExportNamedDeclaration":
    case "ExportDefaultDeclaration":
      return !node.declaration || isInert(node.declaration);
    case "EmptyStatement":
    case "ExportAllDeclaration":
    case "FunctionDeclaration":
    case "ImportDeclaration":
    case "TSDeclareFunction":
    case "TSImportEqualsDeclaration":
    case "TSInterfaceDeclaration":
    case "TSModuleDeclaration":
    case "TSTypeAliasDeclaration":
      return true;
    default:
      return false;
  }
}

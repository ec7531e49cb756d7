import type { TSESTree } from "@typescript-eslint/utils";
import type { Names } from "./names.js";
import { nameOf, type Node, sourceOf } from "./tree.js";

/** Something from outside the file: `{ module: "effect", path: ["Queue", "take"] }`. */
export interface Origin {
  /** `undefined` for a global. */
  readonly module: string | undefined;
  /** Empty for the module itself and for its default export, which CommonJS does not tell apart. */
  readonly path: readonly string[];
}

const GLOBAL_OBJECTS = new Set(["globalThis", "window", "self", "global"]);
/** How many members and aliases are followed. No library's names are longer, and aliases may form a cycle. */
const MAX_STEPS = 8;

/** Follows members, aliases and destructuring back to an import, a `require` or a global. */
export function originOf(names: Names, expression: Node, steps = MAX_STEPS): Origin | undefined {
  if (steps === 0) return undefined;
  const node = sourceOf(expression);
  switch (node.type) {
    case "Identifier":
      return originOfName(names, node, steps);
    case "MemberExpression":
      return memberOrigin(originOf(names, node.object, steps - 1), nameOf(node));
    case "TSQualifiedName":
      return memberOrigin(originOf(names, node.left, steps - 1), node.right.name);
    case "CallExpression":
      return node.callee.type === "Identifier" && node.callee.name === "require"
        ? moduleAt(node.arguments[0])
        : undefined;
    case "ImportExpression":
      return node === expression ? undefined : moduleAt(node.source);
    default:
      return undefined;
  }
}

function moduleAt(specifier: Node | undefined): Origin | undefined {
  const module = specifier?.type === "Literal" ? specifier.value : undefined;
  return typeof module === "string" ? { module, path: [] } : undefined;
}

function memberOrigin(origin: Origin | undefined, name: string | undefined): Origin | undefined {
  if (!origin || name === undefined) return undefined;
  return name === "default" && origin.path.length === 0 ? origin : { ...origin, path: [...origin.path, name] };
}

function originOfName(names: Names, identifier: TSESTree.Identifier, steps: number): Origin | undefined {
  const binding = names.bindingOf(identifier);
  const definition = binding?.defs[0];
  if (!definition) return { module: undefined, path: GLOBAL_OBJECTS.has(identifier.name) ? [] : [identifier.name] };
  if (definition.type === "ImportBinding") return importedBy(definition.node);
  if (definition.type !== "Variable" || !definition.node.init || names.isReassigned(binding)) return undefined;

  const path: (string | undefined)[] = [];
  let pattern: Node = definition.name;
  for (; pattern.parent.type === "Property"; pattern = pattern.parent.parent) path.unshift(nameOf(pattern.parent));
  if (pattern !== definition.node.id) return undefined;
  return path.reduce(memberOrigin, originOf(names, definition.node.init, steps - 1));
}

function importedBy(node: Node): Origin | undefined {
  if (node.type === "TSImportEqualsDeclaration") {
    const target = node.moduleReference;
    return target.type === "TSExternalModuleReference" ? moduleAt(target.expression) : undefined;
  }
  const origin = node.parent?.type === "ImportDeclaration" ? moduleAt(node.parent.source) : undefined;
  if (node.type !== "ImportSpecifier") return origin;
  return memberOrigin(origin, node.imported.type === "Identifier" ? node.imported.name : node.imported.value);
}

import type { Analysis } from "../../model/finding.js";
import type { Repair } from "../../model/repair.js";
import { goUnit } from "../../driver/go.js";
import { type Context, isGo, pathOf } from "./rule.js";
import { typescriptUnit } from "../../driver/typescript.js";
import type { Unit } from "../../repairs/unit.js";

/** Tests that a repair which brings dead code to life, such as a second close, causes no channel finding. */
export function harmlessness(context: Context): (repair: Repair) => boolean {
  const { sourceCode } = context;
  let loaded: { readonly unit: Unit | undefined } | undefined;
  return (repair) => {
    const file = { path: pathOf(context), text: sourceCode.text };
    loaded ??= { unit: isGo(sourceCode) ? goUnit(file.path, file.text) : typescriptUnit(context, sourceCode) };
    const { unit } = loaded;
    if (!unit) return true;
    const comparison = unit.compare({ ...repair, file });
    const count = ({ findings }: Analysis): number => findings.filter(({ certain }) => certain).length;
    return comparison !== undefined && count(comparison.after()) <= count(comparison.before);
  };
}

import { goUnit } from "../../driver/go.js";
import { typescriptUnit } from "../../driver/typescript.js";
import type { Unit } from "../../repairs/unit.js";
import { type Context, isGo, pathOf } from "./rule.js";
import { readSettings, targetOf } from "./settings.js";

/** The analysed package or module of the linted file. Absent when it has no channel. */
export function unitOf(context: Context, possible = false): Unit | undefined {
  const { sourceCode } = context;
  return isGo(sourceCode)
    ? goUnit(pathOf(context), sourceCode.text, targetOf(readSettings(context.settings)), possible)
    : typescriptUnit(context, sourceCode);
}

// ESLint has a cost for each rule and file, whatever the rule does.
import parserOnly from "./parser-only.js";

const SCRIPT_RULES = 13;
const names = Array.from({ length: SCRIPT_RULES }, (_, index) => `rule-${index}`);
const idle = { rules: Object.fromEntries(names.map((name) => [name, { create: () => ({}) }])) };

export default [
  ...parserOnly,
  { plugins: { idle }, rules: Object.fromEntries(names.map((name) => [`idle/${name}`, "error"])) },
];

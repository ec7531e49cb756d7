/** Finds the scripts of a Vue or Svelte component. */
import { Refusal } from "../../typescript/source/limits.js";

const QUOTE = "[\"'`]";
/** A quoted attribute may hold `>`, as in `generic="T extends Array<U>"`. */
const ATTRIBUTES = String.raw`(?:"[^"]*"|'[^']*'|[^"'>])*`;

/** The parts of a component that matter, in one pass, so that a tag inside a comment or a script is not one. */
const PART = new RegExp(
  [
    String.raw`<!--[^]*?(?:-->|$)`,
    // A tag after a quote is part of a string, as in Svelte's {@html "<script>"}.
    String.raw`(?<!${QUOTE})<(?<raw>script|style)(?<attributes>\s${ATTRIBUTES})?(?<!/)>(?<body>[^]*?)(?<end></\k<raw>\s*>|$)`,
    // Scripts inside these belong to the page.
    String.raw`<(?<markup>/?)(?:template|svelte:head)(?:\s${ATTRIBUTES})?>`,
  ].join("|"),
  "dg",
);

const LANGUAGES = new Map([
  ["js", "js"],
  ["jsx", "js"],
  ["javascript", "js"],
  ["ts", "ts"],
  ["typescript", "ts"],
  ["tsx", "tsx"],
]);

export interface Scripts {
  /** The file with spaces for everything else, so that each piece of code keeps its place. */
  readonly text: string;
  /** `js`, `ts` or `tsx`. */
  readonly language: string;
}

export function scriptsOf(component: string): Scripts {
  let text = "";
  let language = "js";
  let depth = 0;
  const blankUntil = (end: number): string => component.slice(text.length, end).replace(/./g, " ");
  for (const { 0: tag, groups = {}, indices } of component.matchAll(PART)) {
    const { raw, attributes = "", body = "", end, markup } = groups as Partial<Record<string, string>>;
    if (markup !== undefined && !tag.endsWith("/>")) depth = Math.max(0, depth + (markup ? -1 : 1));
    if (raw !== "script" || depth > 0 || /json|template/.test(attributeOf(attributes, "type") ?? "")) continue;
    text += blankUntil(indices?.groups?.body?.[0] ?? 0);
    const named = attributeOf(attributes, "lang") ?? "js";
    const known = LANGUAGES.get(named);
    const line = text.split("\n").length;
    if (!known) throw new Refusal(`This script is in "${named}", which chanlint cannot parse.`, line);
    if (!end) throw new Refusal("This <script> is never closed.", line);
    if (known !== "js") language = known;
    text += body;
  }
  if (depth > 0) throw new Refusal("A <template> or <svelte:head> is never closed, and may hide a script.");
  return { text: text + blankUntil(component.length), language };
}

function attributeOf(attributes: string, name: string): string | undefined {
  return new RegExp(String.raw`\s${name}\s*=\s*["']?([^\s"']+)`).exec(attributes)?.[1];
}

import type { TSESTree } from "@typescript-eslint/utils";
import { majorVersionOf } from "./installed.js";
import type { Library } from "./library.js";
import { bareModule, isRelative } from "./modules.js";
import { describedLibraries } from "./settings.js";
import { patternsOf } from "./spelling.js";
import { LIBRARIES } from "./table.js";

/** A project's own queue matters where it is looped over. A comment may stand between the two words. */
const ASYNC_LOOP = /\bfor\s*(?:await\b|\/[*/])/;

/** After a string: it follows one of the words that import, or a comment. */
const AS_SPECIFIER = String.raw`(?<=(?:from|import|require|\*/|//.*)[\s(]*["'][^"']*["'])`;

const filters = new WeakMap<readonly Library[], RegExp>();

/** Rules out most files in a pass or two over the text. It errs only towards yes, so it decides no finding. */
export function mayHaveChannel(text: string, settings: unknown): boolean {
  return ASYNC_LOOP.test(text) || mayMentionLibrary(text, settings);
}

export function mayMentionLibrary(text: string, settings: unknown): boolean {
  return [LIBRARIES, describedLibraries(settings)].some((libraries) => {
    if (libraries.length === 0) return false;
    const filter = filters.get(libraries) ?? filterFor(libraries);
    filters.set(libraries, filter);
    return filter.test(text);
  });
}

function filterFor(libraries: readonly Library[]): RegExp {
  const modules = libraries.flatMap(({ from }) =>
    from.map((module) =>
      isRelative(module)
        ? escape(bareModule(module))
        : `["']${escape(module).replace("\\*", "\\w+")}["']${AS_SPECIFIER}`,
    ),
  );
  const names = libraries.flatMap(namesWithoutImport).map((name) => String.raw`(?<!\w)${escape(name)}(?!\w)`);
  return new RegExp([...modules, ...names].join("|"));
}

function escape(text: string): string {
  return text.replace(/[$()*+.?[\\\]^{|}]/g, "\\$&");
}

/** The names by which a file can use a library without importing a package. */
function namesWithoutImport(library: Library): string[] {
  if (!library.global && library.from.length > 0 && !library.from.some(isRelative)) return [];
  const paths = [
    ...patternsOf(library, "make").map(({ path }) => path),
    ...library.types.map((type) => type.split(".")),
  ];
  return paths.flatMap((path) => path.at(-1) ?? []);
}

/** The libraries that a file imports or names. Of rows that share a module, the installed version comes first. */
export function librariesUsedIn({ tokens = [] }: TSESTree.Program, filePath: string, settings: unknown): Library[] {
  const [names, modules] = [new Set<string>(), new Set<string>()];
  tokens.forEach(({ type, value }, index) => {
    if (type === "Identifier") names.add(value);
    const keyword = tokens[tokens[index - 1]?.value === "(" ? index - 2 : index - 1]?.value;
    if (type === "String" && (keyword === "from" || keyword === "import" || keyword === "require"))
      modules.add(value.slice(1, -1));
  });
  const isImported = (listed: string): boolean =>
    isRelative(listed) ||
    modules.has(listed) ||
    (listed.endsWith("/*") && [...modules].some((module) => module.startsWith(listed.slice(0, -1))));
  const used = [...describedLibraries(settings), ...LIBRARIES].filter(
    (library) => library.from.some(isImported) || namesWithoutImport(library).some((name) => names.has(name)),
  );
  // The kinds of web stream are used together, so naming one more of them must not change what a call may mean.
  const related = used.some(({ global }) => global) ? LIBRARIES.filter(({ global }) => global) : [];
  const isInstalled = ({ major, from: [name = ""] }: Library): boolean =>
    major === undefined || major === (majorVersionOf(name, filePath) ?? major);
  return [...new Set([...used, ...related])].sort((a, b) => Number(isInstalled(b)) - Number(isInstalled(a)));
}

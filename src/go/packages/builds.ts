import { isDeepStrictEqual } from "node:util";
import { cached } from "../../model/maps.js";
import { Clashes } from "./clashes.js";
import { type Configuration, configurationFor, satisfies } from "./configuration.js";
import { allOf } from "./constraint.js";
import type { GoFile, GoPackage } from "./package.js";
import type { Target } from "./target.js";
import { affectedBy, type Variant, variantsByName } from "./variants.js";

/** Files that are compiled together. */
export interface Build {
  readonly configuration: Configuration;
  /** In order of path. */
  readonly files: readonly GoFile[];
  /** Some file was left out that may belong with these after all. */
  readonly isDoubtful: boolean;
}

/**
 * Chooses which builds of a package to analyse. There are hundreds, so it takes the most ordinary one, and then enough
 * others that each variant of the code that deals with channels is in one of them.
 */
export class Builds {
  readonly #clashes: Clashes;
  /** The files that some builds lack, and in which a fault could be reported. */
  readonly #reportable: ReadonlySet<GoFile>;
  readonly #variants: readonly Variant[];
  readonly #variantsByName: ReadonlyMap<string, readonly Variant[]>;
  readonly #byFile = new Map<GoFile, readonly Build[]>();
  #common: readonly Build[] | undefined;

  constructor(
    private readonly files: readonly GoFile[],
    usesChannels: (file: GoFile) => boolean,
    private readonly target: Target,
  ) {
    const clashes = (this.#clashes = new Clashes(files));
    const hasRivals = (file: GoFile): boolean => clashes.rivalsOf(file).size > 0;
    const optional = files.filter((file) => file.constraint !== undefined || hasRivals(file));
    this.#reportable = new Set(optional.filter((file) => usesChannels(file) || declaresMain(file)));
    // No code outside a test file leads into it, so a test that replaces nothing matters only when it is linted.
    const others = [...this.#reportable].filter((file) => !file.isTest || hasRivals(file));
    this.#variantsByName = variantsByName(clashes, files.filter(usesChannels));
    this.#variants = [...others.map((file) => [file]), ...[...this.#variantsByName.values()].flat()];
  }

  /** The builds in which to look for a file's faults. Two calls may give equal builds. */
  of(file: GoFile): readonly Build[] {
    return cached(this.#byFile, file, () => {
      const [ordinary, ...others] = this.#allWith(file);
      if (!ordinary) return [];
      return [
        ordinary,
        ...others.filter((other) => affectedBy(other.files, ordinary.files, this.#variantsByName)(file)),
      ];
    });
  }

  variantOf({ configuration, files }: Build): Pick<GoPackage, "isVariant" | "idleTests"> {
    if (isDeepStrictEqual(configuration, configurationFor(allOf([]), this.target))) return {};
    const isSame = (other: Build): boolean => isDeepStrictEqual(other.configuration, configuration);
    const idleTests = files.filter((file) => file.isTest && !this.of(file).some(isSame));
    return { isVariant: true, idleTests: new Set(idleTests.map(({ source }) => source.path)) };
  }

  #allWith(file: GoFile): readonly Build[] {
    if (!this.#reportable.has(file)) {
      return (this.#common ??= this.#covering([])).filter(({ files }) => files.includes(file));
    }
    const builds = this.#covering([file]);
    return builds.length > 0 ? builds : this.#alone(file);
  }

  /** Builds that all have the required files, and between them have every variant that can be built with those. */
  #covering(required: readonly GoFile[]): Build[] {
    const ordinary = this.#buildWith(required);
    if (!ordinary) return [];
    const builds = [ordinary];
    const covered = new Set(ordinary.files);
    const tried = new Set<GoFile>();
    for (const variant of this.#variants) {
      for (const file of variant.some((each) => covered.has(each)) ? [] : variant) {
        const build = tried.has(file) ? undefined : this.#buildWith([...required, file]);
        tried.add(file);
        if (!build) continue;
        builds.push(build);
        for (const each of build.files) covered.add(each);
        break;
      }
    }
    return builds;
  }

  #buildWith(required: readonly GoFile[]): Build | undefined {
    const chosen = new Set(required);
    const clashes = (file: GoFile): boolean => [...this.#clashes.rivalsOf(file)].some((rival) => chosen.has(rival));
    if (required.some(clashes)) return undefined;
    const configuration = configurationFor(allOf(required.flatMap(({ constraint }) => constraint ?? [])), this.target);
    if (!configuration) return undefined;
    let isDoubtful = false;
    for (const file of this.files.filter(({ constraint }) => satisfies(configuration, constraint))) {
      if (!clashes(file)) chosen.add(file);
      // Each `main` in a folder is a program of its own. Any other clash may be a slip, as in the middle of an edit.
      else isDoubtful ||= !declaresMain(file);
    }
    return { configuration, files: this.files.filter((file) => chosen.has(file)), isDoubtful };
  }

  /** A file that no configuration builds, as with `//go:build ignore`, can still be named to `go run`. */
  #alone(file: GoFile): Build[] {
    const isForOtherTarget = configurationFor(file.constraint ?? allOf([]), {}) !== undefined;
    const configuration = isForOtherTarget ? undefined : configurationFor(allOf([]), this.target);
    const isDoubtful = this.files.some((other) => other !== file && !declaresMain(other));
    return configuration ? [{ configuration, files: [file], isDoubtful }] : [];
  }
}

function declaresMain({ tree }: GoFile): boolean {
  return tree.decls.some((decl) => decl.type === "FuncDecl" && !decl.recv && decl.name.name === "main");
}

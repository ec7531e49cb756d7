import { appendFileSync, cpSync, existsSync, readdirSync, readFileSync } from "node:fs";
import path from "node:path";
import chanlint from "../../dist/index.js";
import { GROWING_TREES, SMALL_GO, SMALL_JAVASCRIPT, typeScriptOfLength, writeFiles } from "./inputs.js";
import { compare, configFile, inTurns, runChanlint, runESLint, runTimed, runTool } from "./measure.js";

const GIGABYTE = 1e9;
const BASE_SIZE = 200;
const SELDOM_IMPORTED = "net/rpc/client.go";

const WITHOUT_CHANNEL_RULES = Object.entries(chanlint.rules)
  .filter(([, { meta }]) => meta.schema[0]?.properties.possible)
  .flatMap(([name]) => ["--rule", `${name}=off`]);

const goSource = () => path.join(runTool("go", ["env", "GOROOT"]).stdout.trim(), "src");

/** The standard library leaves out the toolchain's own source. */
function standardFolders(root) {
  return readdirSync(root, { withFileTypes: true })
    .filter((entry) => entry.isDirectory() && !["cmd", "vendor", "testdata"].includes(entry.name))
    .map(({ name }) => name);
}

function goFilesOf(args, cwd) {
  const results = JSON.parse(runChanlint(["--format", "json", ...args], { cwd }).stdout);
  return results.map(({ filePath }) => path.relative(cwd, filePath)).filter((file) => file.endsWith(".go"));
}

/** `ours` has a run of chanlint for each state of a cache. */
function* rivals(ours, cwd, scratch) {
  for (const [command, ...args] of [["go", "vet"], ["staticcheck"]]) {
    const name = [command, ...args].join(" ");
    if (!isInstalled(command)) {
      yield { work: `Go tree / ${name}`, skipped: `${command} is not installed` };
      continue;
    }
    const cache = path.join(scratch, `${command}-cache`);
    const env = { ...process.env, GOCACHE: path.join(cache, "go"), STATICCHECK_CACHE: path.join(cache, "staticcheck") };
    for (const state of ["cold", "warm"]) {
      const baseline = runTool(command, [...args, "./..."], { cwd, env });
      const limit = command === "staticcheck" && state === "warm" ? 1 : undefined;
      yield { work: `Go tree / ${name}, ${state}`, ours: ours[state], baseline, limit };
    }
  }
}

/** Each yields comparisons of two runs. `limit` is the target for their ratio, and `fault` any other missed target. */
export const ROWS = {
  *tree({ repeats, scratch, go, withRivals }) {
    const cwd = go ?? goSource();
    const args = ["--preset", "strict", ...(go ? ["."] : standardFolders(cwd))];
    const files = goFilesOf(args, cwd);
    const [ours, baseline, unexplored] = inTurns(
      repeats,
      () => runChanlint(args, { cwd }),
      () => runTool("gofmt", ["-l", ...files], { cwd }),
      () => runChanlint([...WITHOUT_CHANNEL_RULES, ...args], { cwd }),
    );
    const fault = ours.peakBytes >= GIGABYTE && "uses 1 GB or more";
    yield { work: `Go tree, ${files.length} files / gofmt -l`, ours, baseline, limit: 3, fault };
    yield { work: "Without the channel rules / gofmt -l", ours: unexplored, baseline };
    if (!withRivals) return;
    const cached = () => runChanlint(["--cache-location", path.join(scratch, "tree-cache"), ...args], { cwd });
    cached();
    yield* rivals({ cold: ours, warm: cached() }, cwd, scratch);
  },

  *cache({ repeats, scratch }) {
    const cwd = path.join(scratch, "std");
    const folders = standardFolders(goSource());
    for (const name of ["go.mod", ...folders]) {
      cpSync(path.join(goSource(), name), path.join(cwd, name), { recursive: true });
    }
    const args = ["--cache-location", path.join(scratch, "cache"), ...folders];
    const files = goFilesOf(args, cwd);
    const lint = () => runChanlint(args, { cwd });
    const editAndLint = () => {
      appendFileSync(path.join(cwd, SELDOM_IMPORTED), "\n// Edited.\n");
      return lint();
    };
    lint();
    const gofmt = () => runTool("gofmt", ["-l", ...files], { cwd });
    const [unchanged, edited, baseline] = inTurns(repeats, lint, editAndLint, gofmt);
    yield { work: "Cached and unchanged / gofmt -l", ours: unchanged, baseline, limit: 0.7 };
    yield { work: "Cached, one package edited / gofmt -l", ours: edited, baseline, limit: 1 };
  },

  *edit({ repeats, scratch }) {
    const goFile = path.join(goSource(), "net/http/server.go");
    writeFiles(scratch, { "large.ts": typeScriptOfLength(readFileSync(goFile, "utf8").length) });
    const runs = compare(
      repeats,
      () => runTimed("edit", configFile("strict"), goFile),
      () => runTimed("edit", configFile("typescript"), path.join(scratch, "large.ts")),
    );
    yield { work: "Edit of net/http/server.go / of TypeScript", ...runs, limit: 1 };
  },

  *start({ repeats, scratch }) {
    const cwd = writeFiles(path.join(scratch, "start"), { "small.go": SMALL_GO, "small.js": SMALL_JAVASCRIPT });
    const runs = compare(
      repeats * 3,
      () => runChanlint(["small.go"], { cwd }),
      () => runESLint(["--config", configFile("javascript"), "small.js"], { cwd }),
    );
    const fault = runs.ours.loadedTypeScript && "loads the TypeScript compiler";
    yield { work: "Cold start on Go / eslint on JavaScript", ...runs, limit: 1.5, fault };
  },

  *typescript({ repeats, typescript: cwd }) {
    const work = "TypeScript repository / parser alone";
    if (!cwd) {
      yield { work, skipped: "give --typescript FOLDER" };
      return;
    }
    const lintWith = (name) => () =>
      runESLint(["--config", configFile(name), "--no-inline-config", "--ignore-pattern", "**/*.go", "."], { cwd });
    const [ours, baseline, idle] = inTurns(repeats, ...["strict", "parser-only", "idle-rules"].map(lintWith));
    yield { work, ours, baseline, limit: 1.1 };
    yield { work: "Rules that do nothing / parser alone", ours: idle, baseline };
  },

  *scale({ repeats, scratch }) {
    for (const [dimension, treeOf] of Object.entries(GROWING_TREES)) {
      const write = (size, tag) => writeFiles(path.join(scratch, dimension, tag), treeOf(size, tag));
      const warmUp = write(BASE_SIZE, "WarmUp");
      const lint = (folder) => () => runTimed("folder", configFile("strict"), folder, warmUp);
      const runs = compare(repeats, lint(write(BASE_SIZE * 10, "Large")), lint(write(BASE_SIZE, "Small")));
      yield { work: `Ten times the ${dimension}`, ...runs, limit: 12 };
    }
  },
};

function isInstalled(command) {
  return (process.env.PATH ?? "").split(path.delimiter).some((folder) => existsSync(path.join(folder, command)));
}

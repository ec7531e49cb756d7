import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { parse } from "../syntax/parse.js";
import type { Entity } from "./entity.js";
import { PackageScope } from "./scope.js";

/** The import paths that a file of `runtime/go` stands in for. */
const FILE_BY_PATH = new Map([
  ["chanlint/model", "model"],
  ["chanlint/unseen", "unseen"],
  ["context", "context"],
  ["golang.org/x/net/context", "context"],
  ["errors", "errors"],
  ["golang.org/x/sync/errgroup", "errgroup"],
  ["golang.org/x/sync/semaphore", "semaphore"],
  ["github.com/stretchr/testify/assert", "testify"],
  ["github.com/stretchr/testify/require", "testify"],
  ["io", "io"],
  ["io/fs", "walk"],
  ["iter", "iter"],
  ["os", "os"],
  ["os/signal", "signal"],
  ["path/filepath", "walk"],
  ["runtime/pprof", "profiling"],
  ["runtime/trace", "profiling"],
  ["sync", "sync"],
  ["sync/atomic", "atomic"],
  ["testing", "testing"],
  ["testing/synctest", "synctest"],
  ["time", "time"],
]);

/** `AddInt32` and `AddUint64` are both written once, as `Add`. */
const ATOMIC_OPERAND = /(?<=^(?:Add|Load|Store|Swap|CompareAndSwap))(?:Int\d+|Uint\d+|Uintptr|Pointer)$/;

const loaded = new Map<string, PackageScope>();

/** A declaration of a package whose concurrency is modelled. Its file is parsed on first use. */
export function libraryMember(path: string, name: string): Entity | undefined {
  const file = path === "sync" && name === "Map" ? "syncmap" : FILE_BY_PATH.get(path);
  if (file === undefined) return undefined;
  let scope = loaded.get(file);
  if (!scope) {
    scope = load(file, path);
    loaded.set(file, scope);
  }
  return scope.lookup(file === "atomic" ? name.replace(ATOMIC_OPERAND, "") : name);
}

function load(name: string, importPath: string): PackageScope {
  const path = fileURLToPath(new URL(`../../../runtime/go/${name}.go`, import.meta.url));
  const text = readFileSync(path, "utf8");
  const files = [{ source: { path, text, builtin: true }, tree: parse(text), isTest: false }];
  return new PackageScope({ name, files, goVersion: undefined, incomplete: false }, importPath);
}

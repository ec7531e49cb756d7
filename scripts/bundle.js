// Node takes longer to load the compiler's hundreds of modules than chanlint takes to check a small file. This replaces
// the entry points with bundles, which share their code. The other modules stay, for the benchmarks, and are not packed.
import path from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "rolldown";

const dist = fileURLToPath(new URL("../dist", import.meta.url));
const ENTRIES = ["index", "cli/main", "cli/worker", "cli/installation"];

/** Modules find `runtime/` and `docs/` from their own place. Bundled code is always one folder below `dist`. */
const keepModuleUrls = {
  name: "keep-module-urls",
  transform(code, id) {
    const original = ["..", ...path.relative(dist, id).split(path.sep)].join("/");
    return code.replaceAll("import.meta.url", `new URL("${original}", import.meta.url).href`);
  },
};

await build({
  input: Object.fromEntries(ENTRIES.map((entry) => [entry, path.join(dist, `${entry}.js`)])),
  external: (id) => !id.startsWith(".") && !path.isAbsolute(id),
  platform: "node",
  preserveEntrySignatures: "strict",
  plugins: [keepModuleUrls],
  output: { dir: dist, comments: false, chunkFileNames: "chunks/[name].js" },
});

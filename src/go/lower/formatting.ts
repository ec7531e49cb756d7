import { hasChannelSyntax, namesIn } from "../packages/mentions.js";
import { memoize } from "../types/cache.js";
import type { FunctionEntity, PackageScope, Type } from "../types/index.js";
import { underlying } from "../types/index.js";

/** The methods that `fmt` and the loggers call on what they print. */
const FORMATTERS = ["Error", "Format", "GoString", "LogValue", "String"];

/** Whether printing a value may use a channel. Hardly any package has such a method, so any of its values will do. */
export function mayOperateWhenPrinted(pkg: PackageScope, type: Type): boolean {
  const isPlain = type.kind === "basic" || (type.kind !== "named" && underlying(type).kind === "channel");
  return !isPlain && formattersWithChannels(pkg).length > 0;
}

/** Those that use a channel themselves, or call a function that does. */
const formattersWithChannels = memoize(({ files }: PackageScope): FunctionEntity[] => {
  const functions = files.flatMap(({ declarations }) => declarations.filter((each) => each.kind === "function"));
  return functions.filter(({ name, decl }) => {
    if (!decl.recv || !decl.body || !FORMATTERS.includes(name)) return false;
    const used = namesIn(decl.body);
    return (
      hasChannelSyntax(decl.body) || functions.some((other) => used.has(other.name) && hasChannelSyntax(other.decl))
    );
  });
});

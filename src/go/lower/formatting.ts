import { memoize } from "../types/cache.js";
import type { FunctionEntity, PackageScope, Type } from "../types/index.js";
import { underlying } from "../types/index.js";
import { usesChannels } from "./callees.js";

/** The methods that `fmt` and the loggers call on what they print. */
const FORMATTERS = ["Error", "Format", "GoString", "LogValue", "String"];

/** Whether printing a value may use a channel. Hardly any package has such a method, so any of its values will do. */
export function mayOperateWhenPrinted(pkg: PackageScope, type: Type): boolean {
  const isPlain = type.kind === "basic" || (type.kind !== "named" && underlying(type).kind === "channel");
  return !isPlain && formattersWithChannels(pkg).length > 0;
}

const formattersWithChannels = memoize(({ files }: PackageScope): FunctionEntity[] =>
  files
    .flatMap(({ declarations }) => declarations.filter((each) => each.kind === "function"))
    .filter(
      ({ name, scope, decl: { recv, body } }) =>
        recv && body && FORMATTERS.includes(name) && usesChannels({ scope, body }),
    ),
);

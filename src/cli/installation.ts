/** Lets a config import chanlint and ESLint when the command is installed globally, and so the project has neither. */
import { createRequire, register, type ResolveHook } from "node:module";
import { hasCode } from "./errors.js";

const PLUGIN = "eslint-plugin-chanlint";
const OFFERED = [PLUGIN, "eslint"];

/** The hook costs a thread, so it is left out when the config can do without. */
export function offerInstallationTo(config: string): void {
  try {
    for (const name of OFFERED) createRequire(config).resolve(name);
  } catch (error) {
    if (!hasCode(error, "MODULE_NOT_FOUND")) throw error;
    register(import.meta.url);
  }
}

/** Node calls this for each import. What the project lacks is looked up from here. */
export const resolve: ResolveHook = async (specifier, context, next) => {
  try {
    return await next(specifier, context);
  } catch (error) {
    const isOffered = OFFERED.some((name) => specifier === name || specifier.startsWith(`${name}/`));
    if (!isOffered || !hasCode(error, "ERR_MODULE_NOT_FOUND")) throw error;
    return next(specifier, { ...context, parentURL: import.meta.url });
  }
};

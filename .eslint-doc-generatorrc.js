import { format, resolveConfig } from "prettier";

/** @type {import("eslint-doc-generator").GenerateOptions} */
export default {
  ruleDocNotices: ["configs", "description"],
  ruleListColumns: ["name", "description", "configsError"],
  postprocess: async (text, path) => format(text, { ...(await resolveConfig(path)), parser: "markdown" }),
};

export {
  BEHAVIOURS,
  type ChannelDescription,
  FOR_AWAIT,
  type Library,
  type Operation,
  type SelectSpellings,
} from "./library.js";
export { describedLibraries, SettingsError } from "./settings.js";
export { type CallPattern, parseSpelling } from "./spelling.js";
export { LIBRARIES } from "./table.js";

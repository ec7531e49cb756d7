import { BEHAVIOURS, type ChannelDescription, completeRow, FOR_AWAIT, type Library, OPERATIONS } from "./library.js";
import { parseSpelling } from "./spelling.js";

const SETTING = "settings.chanlint.channels";
const KEYS: readonly string[] = ["name", "from", "capacity", "types", ...OPERATIONS, ...Object.keys(BEHAVIOURS)];
const EXAMPLES = {
  make: "new Mailbox(capacity)",
  send: "await ch.put(value)",
  trySend: "ch.offer(value)",
  receive: "await ch.take()",
  next: "await ch.next()",
  tryReceive: "ch.poll()",
  iterate: "await ch.forEach(callback)",
  close: "ch.close()",
  fail: "ch.fail(error)",
} as const;

/** A mistake in the user's configuration, as opposed to one of ours. */
export class SettingsError extends Error {
  override readonly name = "SettingsError";
}

const librariesBySetting = new WeakMap<object, readonly Library[]>();

/** The channels described in ESLint's `settings`. */
export function describedLibraries(settings: unknown): readonly Library[] {
  const channels = isRecord(settings) && isRecord(settings.chanlint) ? settings.chanlint.channels : undefined;
  if (channels === undefined) return [];
  if (!Array.isArray(channels)) throw mistake(SETTING, "must be a list of channel descriptions", channels);
  let libraries = librariesBySetting.get(channels);
  if (!libraries) {
    libraries = channels.map((entry: unknown, index) => {
      assertDescription(entry, `${SETTING}[${String(index)}]`);
      const [make = ""] = [entry.make].flat();
      return completeRow({ ...entry, name: entry.name ?? parseSpelling(make)?.path.join(".") ?? make });
    });
    librariesBySetting.set(channels, libraries);
  }
  return libraries;
}

function assertDescription(entry: unknown, key: string): asserts entry is ChannelDescription {
  if (!isRecord(entry)) throw mistake(key, "must be an object", entry);
  const stray = Object.keys(entry).find((name) => !KEYS.includes(name));
  if (stray !== undefined)
    throw new SettingsError(`${key}.${stray} is not a known key. The keys are ${KEYS.join(", ")}.`);

  if (entry.name !== undefined && typeof entry.name !== "string") {
    throw mistake(`${key}.name`, "must be a string", entry.name);
  }
  stringsAt(`${key}.from`, entry.from);
  stringsAt(`${key}.types`, entry.types);
  const { capacity = 0 } = entry;
  if (capacity !== "unbounded" && !(typeof capacity === "number" && Number.isInteger(capacity) && capacity >= 0)) {
    throw mistake(`${key}.capacity`, 'must be a whole number from 0 up, or "unbounded"', capacity);
  }
  for (const [name, allowed] of Object.entries<readonly unknown[]>(BEHAVIOURS)) {
    if (entry[name] !== undefined && !allowed.includes(entry[name])) {
      throw mistake(`${key}.${name}`, `must be one of ${allowed.map(show).join(", ")}`, entry[name]);
    }
  }
  for (const operation of OPERATIONS) {
    const spellings = stringsAt(`${key}.${operation}`, entry[operation]);
    const example = show(EXAMPLES[operation]);
    if (spellings.length === 0 && (operation === "make" || operation === "send")) {
      throw new SettingsError(`${key}.${operation} is missing. Give the call as you write it, such as ${example}.`);
    }
    for (const spelling of spellings) {
      const demand = unmetDemand(operation, spelling);
      if (demand) throw mistake(`${key}.${operation}`, `${demand}, such as ${example}`, spelling);
    }
  }
}

function unmetDemand(operation: keyof typeof EXAMPLES, spelling: string): string | undefined {
  if (operation === "iterate" && spelling === FOR_AWAIT) return undefined;
  const pattern = parseSpelling(spelling);
  if (!pattern || (pattern.path.length === 0 && operation !== "receive")) return "must be a call";
  const namesChannel = pattern.isMethod || pattern.arguments.includes("ch");
  if (operation === "make") return namesChannel ? "must be a call that does not use `ch`" : undefined;
  if (!namesChannel) return "must call the channel `ch`";
  if ((operation === "send" || operation === "trySend") && !pattern.arguments.includes("value")) {
    return "must call what is sent `value`";
  }
  if (operation === "iterate" && !pattern.arguments.includes("callback")) {
    return `must be ${show(FOR_AWAIT)} or take a \`callback\``;
  }
  return undefined;
}

function stringsAt(key: string, value: unknown): readonly string[] {
  const items: readonly unknown[] = Array.isArray(value) ? value : value === undefined ? [] : [value];
  if (items.every((item): item is string => typeof item === "string" && item !== "")) return items;
  throw mistake(key, "must be a string or a list of strings, none of them empty", value);
}

function mistake(key: string, demand: string, found: unknown): SettingsError {
  return new SettingsError(`${key} ${demand}, but it is ${show(found)}.`);
}

function show(value: unknown): string {
  if (typeof value === "string") return JSON.stringify(value);
  if (Array.isArray(value)) return `[${value.map(show).join(", ")}]`;
  if (typeof value === "function") return "a function";
  return isRecord(value) ? "an object" : String(value);
}

function isRecord(value: unknown): value is Readonly<Record<string, unknown>> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

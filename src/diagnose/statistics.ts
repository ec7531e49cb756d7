import type { Exploration } from "../explore/search/explore.js";
import type { ChannelFate, Coverage, Statistics } from "../model/finding.js";
import { append } from "../model/maps.js";
import { type Place, placeKey, type Site } from "../model/place.js";

const SHORTFALLS: Record<Exclude<Coverage, "complete" | "empty">, string> = {
  cut: "has more runs than the budget allows",
  abandoned: "has a run that goes past a bound of the model",
  miniature: "was explored only with small numbers in place of its large counts",
};

/** `declared` are the places that make a channel, and `isCounted` picks the roots and channels of interest. */
export function statisticsOf(
  explorations: readonly Exploration<unknown>[],
  declared: readonly Site[],
  isCounted: (place: Place) => boolean,
): Statistics {
  const roots = { complete: 0, miniature: 0, abandoned: 0, empty: 0, cut: 0 };
  const makers = new Map<string, Exploration<unknown>[]>();
  const sites = new Map(declared.map((site) => [placeKey(site), site]));
  const devoted = new Map<string, Exploration<unknown>[]>();
  for (const exploration of explorations) {
    for (const { site } of exploration.slice.subjects) append(devoted, placeKey(site), exploration);
    if (isCounted(exploration.slice.root.routine.place)) roots[exploration.coverage]++;
    for (const site of exploration.notes.made) {
      append(makers, placeKey(site), exploration);
      sites.set(placeKey(site), site);
    }
  }
  const channels = [...sites.values()]
    .filter(isCounted)
    .map((site) => fateOf(site, makers.get(placeKey(site)) ?? [], devoted.get(placeKey(site)) ?? []));
  return { channels, roots, steps: explorations.reduce((sum, { notes }) => sum + notes.steps, 0) };
}

/** `makers` are the explorations that made the channel, and `devoted` those whose subject it is. */
function fateOf(
  site: Site,
  makers: readonly Exploration<unknown>[],
  devoted: readonly Exploration<unknown>[],
): ChannelFate {
  const key = placeKey(site);
  const escapesIn = ({ notes }: Exploration<unknown>): boolean =>
    [...notes.escaped].some((each) => placeKey(each) === key);
  const isAbout = (exploration: Exploration<unknown>): boolean => devoted.includes(exploration);
  const facts = { site, isMade: makers.length > 0, hasEscaped: makers.some(escapesIn) };
  const channel = makers[0]?.slice.facts.channels.madeAt(site);
  // A slice that only passes a channel by says nothing about it.
  const own = makers.some(isAbout) ? makers.filter(isAbout) : makers.filter(({ slice }) => slice.includes(channel));
  if (own.length === 0) {
    const reason = devoted.length > 0 ? "no run gets as far as making it" : "no function both comes by it and uses it";
    return { ...facts, fate: "unreached", reason };
  }
  if (own.every(escapesIn)) return { ...facts, fate: "unseen", reason: "code that chanlint cannot see may use it" };
  for (const { coverage, slice } of own) {
    const { name = "a function literal", isMadeUp } = slice.root.routine;
    if (coverage !== "complete" && coverage !== "empty")
      return { ...facts, fate: "partly", reason: `${isMadeUp ? "a made-up caller" : name} ${SHORTFALLS[coverage]}` };
  }
  return { ...facts, fate: "explored" };
}

import type { Discovery, Exploration } from "../explore/search/explore.js";
import type { Finding, Reading } from "../model/finding.js";
import { placeKey } from "../model/place.js";
import type { Root } from "../model/program.js";
import { channelFacts, type Defect } from "./defect.js";
import { witnessOf } from "./witness/index.js";

/** A test has one input, so each of its conditions goes one way, and we do not know which. */
const MOST_GUESSES_IF_CERTAIN: Record<Root["kind"], number> = { main: 1, function: 1, test: 0, scenario: -1 };
const MOST_GUESSES_IF_POSSIBLE = 2;

interface Candidate extends Discovery<Defect> {
  readonly root: Root;
  readonly certain: boolean;
}

/** A finding, with the place of its operation, which a structural suspect may share. */
export interface Shown {
  readonly finding: Finding;
  readonly operation: string;
}

/** One finding for each defect, however many roots and runs show it, and in however many ways. */
export function findingsOf(explorations: readonly Exploration<Defect>[]): { shown: Shown[]; subsumed: Finding[] } {
  const candidates = explorations
    .flatMap(({ slice: { root }, discoveries }) =>
      discoveries
        .filter(({ guesses }) => guesses <= MOST_GUESSES_IF_POSSIBLE)
        .filter(({ defect }) => !isFaultOfImport(defect))
        .map((each): Candidate => ({
          ...each,
          root,
          certain: isCertain(each, root),
        })),
    )
    .sort(byMerit);
  const claimed = new Set<string>();
  const shown: Shown[] = [];
  const subsumed: Finding[] = [];
  for (const candidate of candidates) {
    const claims = claimsOf(candidate);
    if (claims.some((claim) => claimed.has(claim))) subsumed.push(show(candidate).finding);
    else shown.push(show(candidate));
    for (const claim of claims) claimed.add(claim);
  }
  return { shown, subsumed };
}

/** One call of an imported function does everything to the channel, so the fault is reported where that is declared. */
function isFaultOfImport(defect: Defect): boolean {
  if (!defect.channel?.made?.expression.site.file.imported) return false;
  const { made, senders, receivers, closers } = channelFacts(defect);
  const parties = [defect.reading.at, ...senders, ...receivers, ...closers];
  return made !== undefined && parties.every(({ site }) => placeKey(site) === placeKey(made));
}

function isCertain({ defect, guesses }: Discovery<Defect>, { kind, routine }: Root): boolean {
  // A literal in a test that panics all by itself is there to be called under a `recover`.
  const { at, other } = defect.reading;
  const panicsAlone =
    FAMILIES[defect.reading.kind] === "closed" &&
    at.task === other?.task &&
    !at.spawn &&
    defect.channel?.made !== undefined;
  if (defect.isDoubtful || (kind === "test" && routine.nested && panicsAlone)) return false;
  return guesses <= MOST_GUESSES_IF_CERTAIN[kind];
}

/** Of two ways to see one defect, the one whose kind is later here says more. */
const SPECIFICITY: readonly Reading["kind"][] = ["double-close", "receiver-close", "leaked-sender", "unclosed-range"];

function specificityOf({ kind, cause }: Reading): number {
  // A producer that outlives its consumer's cancel trips over its next send before it gets to its close.
  return kind === "double-close" && cause === "cancel" ? -2 : SPECIFICITY.indexOf(kind);
}

function byMerit(a: Candidate, b: Candidate): number {
  const [first, second] = [a.defect.reading, b.defect.reading];
  return (
    Number(b.certain) - Number(a.certain) ||
    specificityOf(second) - specificityOf(first) ||
    a.guesses - b.guesses ||
    Number(second.other !== undefined) - Number(first.other !== undefined) ||
    first.at.site.start - second.at.site.start
  );
}

export const FAMILIES: Partial<Record<Reading["kind"], string>> = {
  "unclosed-range": "blocks",
  "leaked-sender": "blocks",
  deadlock: "blocks",
  "receiver-close": "closed",
  "double-close": "closed",
  "send-after-close": "closed",
};

/** Two defects are one if the same kind of thing goes wrong at one operation, with one channel, or after one producer. */
function claimsOf({ defect: { reading, fallback, channel }, root }: Candidate): string[] {
  const family = FAMILIES[reading.kind] ?? reading.kind;
  const places = [reading.at.site, fallback?.at.site, channel?.made?.by.site];
  const claims = places.flatMap((place) => (place ? `${family} ${placeKey(place)}` : []));
  const isLeftOpen =
    reading.cause === "never-closed" || (reading.kind === "deadlock" && reading.cause === "no-partner");
  if (!isLeftOpen || !reading.other) return claims;
  return [...claims, `left open ${placeKey(reading.other.site)} under ${placeKey(root.routine.place)}`];
}

function show({ defect, root, certain, shortest }: Candidate): Shown {
  const { reading, fallback } = defect;
  const finding: Finding = {
    readings: fallback ? [reading, fallback] : [reading],
    certain,
    channel: channelFacts(defect),
    root,
    witness: () => witnessOf(shortest(), root),
  };
  return { finding, operation: placeKey(defect.operation) };
}

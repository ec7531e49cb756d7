import type { Suspects } from "../checks/index.js";
import type { Exploration } from "../explore/search/explore.js";
import type { Finding, Party, Reading, Step, Suspect } from "../model/finding.js";
import { contains, placeKey, type Site } from "../model/place.js";
import { nameOf } from "./defect.js";
import type { Shown } from "./findings.js";
import { describe } from "./witness/task-names.js";

/** Joins the structural suspects to what the runs showed: merged where they agree, dropped where a send is shown safe. */
export function withSuspects(
  shown: readonly Shown[],
  { suspects, tentative }: Suspects,
  explorations: readonly Exploration<unknown>[],
): Finding[] {
  const findings = new Map(shown.map((each) => [each, each.finding]));
  const alone: Finding[] = [];
  for (const suspect of [...suspects, ...tentative].filter((each) => !isShownByRun(each, shown))) {
    const operation = placeKey(suspect.kind === "dropped-receive" ? suspect.related : suspect.site);
    const twin = shown.find(
      (each) => each.operation === operation && each.finding.certain && isConsequence(each.finding),
    );
    if (twin)
      findings.set(twin, {
        ...twin.finding,
        readings: [readingOf(suspect, twin.finding.readings[0].at), ...twin.finding.readings],
      });
    else if (!tentative.includes(suspect) && !isCleared(suspect, explorations)) alone.push(findingOf(suspect));
  }
  return [...findings.values(), ...alone];
}

/** A run says more about an unserved channel than its uses do, and leads to repairs. */
function isShownByRun({ kind, cause, site, related }: Suspect, shown: readonly Shown[]): boolean {
  const isSameChannel = ({ channel: { made }, readings: [reading] }: Finding): boolean =>
    // Nil channels cannot be told apart.
    made ? contains(related, made) : reading.cause === cause;
  const isSame = ({ finding, operation }: Shown): boolean =>
    finding.certain && (operation === placeKey(site) || isSameChannel(finding));
  return (kind === "deadlock" || kind === "unchecked-receive") && shown.some(isSame);
}

function isConsequence({ readings: [{ kind }] }: Finding): boolean {
  return kind === "leaked-sender" || kind === "deadlock" || kind === "unchecked-receive";
}

function isCleared({ kind, site, routine }: Suspect, explorations: readonly Exploration<unknown>[]): boolean {
  if (kind !== "blocking-default" && kind !== "uncancellable-send") return false;
  const key = placeKey(site);
  const records = explorations.flatMap(({ coverage, notes }) =>
    [...notes.sends].flatMap(([sent, record]) =>
      coverage === "complete" && sent.start === site.start && placeKey(sent) === key ? record : [],
    ),
  );
  const hasRoom = records.some(({ waited }) => !waited) && records.every(({ waited, outside }) => !waited || outside);
  // Callers that we do not see may leave sooner than those that we do.
  const isAlwaysTaken = kind === "blocking-default" && !routine.exported && records.some(({ outside }) => !outside);
  return hasRoom || isAlwaysTaken;
}

function readingOf({ kind, cause = "structure", site, routine, related }: Suspect, seen?: Party): Reading {
  const party = (at: Site): Party => ({ calls: [], task: 0, ...seen, site: at, routine });
  return { kind, cause, at: party(site), other: cause === "spins" ? undefined : party(related) };
}

const STORIES: Record<Suspect["kind"], readonly (readonly ["site" | "related", string])[]> = {
  "blocking-default": [
    ["related", "is not ready"],
    ["site", "can block"],
  ],
  "uncancellable-send": [
    ["related", "is not ready"],
    ["site", "can block"],
  ],
  "busy-wait": [
    ["site", "takes the default"],
    ["related", "loops at once"],
  ],
  "dropped-receive": [
    ["site", "drops a value"],
    ["related", "receives again"],
  ],
  "unchecked-receive": [
    ["site", "finds it closed"],
    ["related", "leaves the select"],
    ["site", "spins on it"],
  ],
  deadlock: [["site", "blocks forever"]],
};

function findingOf(suspect: Suspect): Finding {
  const reading = readingOf(suspect);
  const taskName = describe(reading.at);
  const witness = (): Step[] =>
    STORIES[suspect.kind].map(([place, action]) => ({ task: 0, taskName, place: suspect[place], action }));
  const isSend = suspect.kind === "blocking-default" || suspect.kind === "uncancellable-send";
  const channel = {
    name: nameOf(suspect.site),
    senders: isSend ? [reading.at] : [],
    receivers: isSend ? [] : [reading.at],
    closers: [],
  };
  return { readings: [reading], certain: true, channel, witness };
}

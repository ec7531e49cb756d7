/** Picks from a run the events that its fault depends on. */
import { type Action, type Event, eventsOf } from "../../explore/machine/trace.js";
import { contains, placeKey } from "../../model/place.js";
import type { Defect } from "../defect.js";

/** What is dropped last when a witness is too long comes first. */
export const Weight = { essential: 0, cause: 1, context: 2 } as const;
export type Weight = (typeof Weight)[keyof typeof Weight];

export interface Chosen {
  readonly event: Event;
  readonly weight: Weight;
  /** How many like events of its task it stands for. */
  readonly times: number;
}

const ENDINGS: readonly Action[] = ["closes", "fails it", "cancels"];
const EXITS: readonly Action[] = ["returns", "throws", "ends"];
const DECISIONS: readonly Action[] = ["is true", "is false", "takes the default", "receives", "finds it closed"];

/** Whether it can be what sent its task one way and not another. */
function isReason({ action }: Event): boolean {
  return DECISIONS.includes(action);
}

/** In the order of the run. */
export function relevantEvents(defect: Defect): Chosen[] {
  const selection = new Selection(defect);
  selection.addOperations();
  selection.addDepartures();
  selection.addWaysToOutcome();
  return selection.inOrder();
}

class Selection {
  private readonly events: readonly Event[];
  private readonly chosen = new Map<Event, Chosen>();

  constructor(private readonly defect: Defect) {
    this.events = eventsOf(defect.trace);
  }

  inOrder(): Chosen[] {
    return this.events.flatMap((event) => this.chosen.get(event) ?? []);
  }

  /** What happened to the channel. Of an operation that a task repeats, the last stands for all. */
  addOperations(): void {
    const { channel, reading } = this.defect;
    const operations = this.events.filter(
      (event) => channel && event.channel === channel && event.action !== "takes another case",
    );
    const repeats = new Map<string, Event[]>();
    for (const event of operations) {
      const key = `${String(event.party.task)} ${event.action} ${placeKey(event.party.site)}`;
      repeats.set(key, [...(repeats.get(key) ?? []), event]);
    }
    for (const alike of repeats.values()) {
      const event = alike.at(-1);
      if (!event) continue;
      const isEssential = event.action === "makes" || ENDINGS.includes(event.action) || event.party === reading.other;
      const isLatest = operations.findLast(({ action }) => action === event.action) === event;
      // Of several workers that do the same, one is enough.
      const isEchoed = operations
        .slice(operations.indexOf(event) + 1)
        .some(({ party }) => party.site === event.party.site);
      if (isEssential) this.add(event, Weight.essential, alike.length);
      else if (isLatest) this.add(event, Weight.cause, alike.length);
      else if (!isEchoed) this.add(event, Weight.context, alike.length);
    }
    this.add(
      this.events.find(({ party }) => party === reading.other),
      Weight.essential,
    );
  }

  /** For an operation that blocks: how each task that could have served it came to leave. */
  addDepartures(): void {
    const { channel, reading, outcome } = this.defect;
    if (!["unclosed-range", "leaked-sender", "deadlock", "unjoined-goroutine"].includes(reading.kind)) return;
    const made = this.events.findIndex((event) => event.action === "makes" && event.channel === channel);
    const touches = this.events.filter((event) => channel && event.channel === channel);
    const stuck = new Set(outcome.map(({ party }) => party.task));
    // With nobody to name, any task that was at work once the channel existed may be the one that failed it.
    const bystanders = reading.other ? [reading.other] : this.events.slice(made + 1).map(({ party }) => party);
    const shown = touches.filter((event) => this.chosen.has(event) || event.action === "takes another case");
    for (const task of new Set([...shown.map(({ party }) => party), ...bystanders].map((party) => party.task))) {
      if (stuck.has(task)) continue;
      const touch = touches.findLast(({ party }) => party.task === task);
      const after = this.events
        .slice(touch ? this.events.indexOf(touch) + 1 : made + 1)
        .filter(({ party }) => party.task === task);
      const exits = after.filter(({ action }) => EXITS.includes(action));
      const inRoutine = exits.filter(({ party }) => party.routine === touch?.party.routine);
      // Of the returns of a recursive function, the outermost is the one that leaves.
      const depth = Math.min(...inRoutine.map(({ party }) => party.calls.length));
      const exit =
        exits.find(({ party }) => party === reading.other) ??
        inRoutine.find(({ party }) => party.calls.length === depth) ??
        exits.find(({ action }) => action !== "ends") ??
        exits[0];
      const weight = (touch ?? reading.other) ? Weight.cause : Weight.context;
      if (touch?.action === "takes another case")
        this.addWithCause(
          after.find(({ action }) => action !== "takes another case"),
          weight,
        );
      this.add(exit, weight);
      const reason = after.findLast(
        (event) =>
          exit && event.length < exit.length && isReason(event) && !contains(exit.party.site, event.party.site),
      );
      if (reason?.party.routine === exit?.party.routine && reason?.party.calls.length === exit?.party.calls.length)
        this.addWithCause(reason, weight);
    }
  }

  /** For each task at the fault: the test that let it get there, and the lock that it holds. */
  addWaysToOutcome(): void {
    const { reading, outcome } = this.defect;
    const closer = reading.kind === "double-close" && reading.other ? [reading.other] : [];
    for (const party of [...closer, ...outcome.map((attempt) => attempt.party)]) {
      const end = this.events.findIndex((event) => event.party === party);
      const own = this.events.slice(0, end < 0 ? undefined : end).filter((event) => event.party.task === party.task);
      const last = own.findLast(({ action }) => action !== "takes another case" && action !== "wakes");
      if (last && isReason(last) && last.party.routine === party.routine) this.addWithCause(last, Weight.context);
      if (reading.cause === "partner-waits" && party.task === reading.at.task) {
        this.add(
          own.findLast(({ action }) => action === "proceeds"),
          Weight.cause,
        );
      }
    }
  }

  /** An operation on another channel, with what another task did to make it ready. */
  private addWithCause(event: Event | undefined, weight: Weight): void {
    this.add(event, weight);
    if (event?.action !== "finds it closed" || !event.channel) return;
    this.add(
      this.events.find(({ channel, action }) => channel === event.channel && ENDINGS.includes(action)),
      Weight.context,
    );
  }

  private add(event: Event | undefined, weight: Weight, times = 1): void {
    if (!event || event.action === "takes another case") return;
    const known = this.chosen.get(event);
    // The runtime acting by itself on some other channel has no line of its own to show.
    const maker = event.channel === this.defect.channel ? undefined : event.channel?.made?.by.site;
    const isUnplaced = event.party.site === maker && event.party.spawn === maker;
    if (!isUnplaced && (!known || weight < known.weight))
      this.chosen.set(event, { event, weight, times: known?.times ?? times });
  }
}

import type { Dice } from "./dice.js";

/** Something that a program declares. Each has a name of its own, which it keeps when passed to a function. */
export interface Resource {
  readonly kind: "channel" | "signal" | "context" | "group" | "mutex" | "once" | "flag";
  readonly name: string;
  /** Of a channel or signal. */
  capacity?: number | "nil";
}

export interface Send {
  kind: "send";
  channel: Resource;
  value?: number;
}

export interface Receive {
  kind: "receive";
  channel: Resource;
  /** `checked` tests `ok` first; in a select, it returns when the channel has closed. */
  use?: "printed" | "checked";
}

export interface Arm {
  /** Absent for the default. */
  operation?: Send | Receive;
  body: Step[];
}

/** The plan of a generated Go program. Mutations change it in place. */
export type Step =
  | Send
  | Receive
  /** Closes a channel or cancels a context. */
  | { kind: "close"; channel: Resource; deferred?: boolean }
  | { kind: "range"; channel: Resource; body: Step[]; until?: number }
  /** Reads all the channels to their ends in one select loop. */
  | { kind: "merge"; channels: Resource[] }
  | { kind: "select"; arms: Arm[] }
  | { kind: "repeat"; times: number; body: Step[] }
  | { kind: "forever"; body: Step[] }
  | { kind: "return" }
  /** Runs the body as a function. A group counts it from start to end, so groups always balance. */
  | { kind: "go" | "call" | "defer"; body: Step[]; group?: Resource }
  | { kind: "wait"; group: Resource }
  /** The guard of `once` is a `sync.Once` or a flag to swap. */
  | { kind: "locked" | "once"; guard: Resource; body: Step[] }
  | { kind: "scope"; resources: Resource[]; body: Step[] };

export const send = (channel: Resource, value?: number): Send => ({ kind: "send", channel, value });
export const receive = (channel: Resource, use?: Receive["use"]): Receive => ({ kind: "receive", channel, use });
export const close = (channel: Resource): Step => ({ kind: "close", channel });
export const deferClose = (channel: Resource): Step => ({ kind: "close", channel, deferred: true });
export const range = (channel: Resource, ...body: Step[]): Step => ({ kind: "range", channel, body });
export const rangeUntil = (channel: Resource, until: number): Step => ({ kind: "range", channel, body: [], until });
export const select = (...arms: Arm[]): Step => ({ kind: "select", arms });
export const on = (operation: Send | Receive, ...body: Step[]): Arm => ({ operation, body });
export const otherwise = (...body: Step[]): Arm => ({ body });
export const repeat = (times: number, ...body: Step[]): Step => ({ kind: "repeat", times, body });
export const forever = (...body: Step[]): Step => ({ kind: "forever", body });
export const leave = (): Step => ({ kind: "return" });
export const go = (...body: Step[]): Step => ({ kind: "go", body });
export const goIn = (group: Resource, ...body: Step[]): Step => ({ kind: "go", body, group });
export const call = (...body: Step[]): Step => ({ kind: "call", body });
export const defer = (...body: Step[]): Step => ({ kind: "defer", body });
export const wait = (group: Resource): Step => ({ kind: "wait", group });
export const locked = (guard: Resource, ...body: Step[]): Step => ({ kind: "locked", guard, body });
export const once = (guard: Resource, ...body: Step[]): Step => ({ kind: "once", guard, body });

export function bodiesOf(step: Step): Step[][] {
  if (step.kind === "select") return step.arms.map((arm) => arm.body);
  return "body" in step ? [step.body] : [];
}

/** The steps, and all the steps and select operations inside them. */
export function flatten(steps: readonly Step[]): Step[] {
  return steps.flatMap((step) => [
    step,
    ...(step.kind === "select" ? step.arms.flatMap((arm) => arm.operation ?? []) : []),
    ...flatten(bodiesOf(step).flat()),
  ]);
}

const PREFIXES = { channel: "c", signal: "c", context: "ctx", group: "wg", mutex: "mu", once: "once", flag: "flag" };

/** Hands out the resources of one program. */
export class Planner {
  private count = 0;
  private declared: Resource[] = [];

  constructor(readonly dice: Dice) {}

  /** Declares what `plan` asks for just before its steps. */
  scope(plan: () => Step[]): Step {
    const outer = this.declared;
    const resources: Resource[] = (this.declared = []);
    const body = plan();
    this.declared = outer;
    return { kind: "scope", resources, body };
  }

  make(kind: Resource["kind"], capacity: Resource["capacity"] = 0): Resource {
    const resource = { kind, name: `${PREFIXES[kind]}${++this.count}`, capacity };
    this.declared.push(resource);
    return resource;
  }

  channel(capacity: Resource["capacity"] = this.dice.pick([0, 0, 0, 1, 2])): Resource {
    return this.make("channel", capacity);
  }
}

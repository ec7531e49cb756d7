import type { Effects } from "../../facts/effects.js";
import { Slice } from "../../facts/slice.js";
import { isBuiltin, Trait } from "../../facts/summary.js";
import type { Expression } from "../../model/expression.js";
import { cached } from "../../model/maps.js";
import type { Routine } from "../../model/program.js";
import { operandsOf } from "../../model/walk.js";
import { type Code, expressionsIn } from "../compile/instruction.js";
import type { Frame, Task } from "./state.js";
import { isKind } from "./value.js";

/** What decides whether a run can still come to anything. */
export type Prospect = "makes" | "closes" | "operates";

/** For each thing that a routine does, itself or through the routines that it names, the last line from which it may. */
interface Horizons extends Record<Prospect, number> {
  readonly fields: Map<string, number>;
  readonly callees: (readonly [effects: Effects, line: number])[];
}

/** What a task may still do to a slice, from where it stands. */
export class Lookahead {
  private readonly horizons = new Map<Code, Horizons>();

  constructor(private readonly slice: Slice) {}

  liesAheadOf({ frames }: Task, prospect: Prospect): boolean {
    return frames.some(
      ({ code, line, deferred }, depth) =>
        // A frame that is calling has that call behind it.
        this.liesAhead(code, depth < frames.length - 1 ? line + 1 : line, prospect) ||
        deferred.some(
          ({ callee }) => isKind(callee, "closure") && this.offers(this.effectsOf(callee.routine), prospect),
        ),
    );
  }

  liesAhead(code: Code, line: number, prospect: Prospect): boolean {
    return line <= this.horizonsOf(code)[prospect];
  }

  isReadAhead({ code, line, deferred }: Frame, field: string): boolean {
    const { fields, callees } = this.horizonsOf(code);
    const reads = (effects: Effects): boolean => this.slice.facts.effects.useOfField(effects, undefined, field) !== 0;
    const last = cached(fields, ` ${field}`, () =>
      callees.reduce((most, [effects, at]) => (at > most && reads(effects) ? at : most), fields.get(field) ?? -1),
    );
    return (
      line <= last || deferred.some(({ callee }) => isKind(callee, "closure") && reads(this.effectsOf(callee.routine)))
    );
  }

  private effectsOf(routine: Routine): Effects {
    return this.slice.facts.effects.of(routine);
  }

  private offers(effects: Effects, prospect: Prospect): boolean {
    if (prospect === "makes") return this.slice.isLedToBy(effects);
    if (!(effects.traits & Trait[prospect])) return false;
    return !(effects.traits & Trait.cycles) || this.slice.leadsToHazard(effects);
  }

  private horizonsOf(code: Code): Horizons {
    return cached(this.horizons, code, () => {
      const { own, fields, callees } = outlineOf(code);
      const horizons = { ...own, fields: new Map(fields), callees: [] as Horizons["callees"] };
      for (const [routine, line] of callees) {
        const effects = this.effectsOf(routine);
        const isLibrary = isBuiltin(routine);
        if (isLibrary && effects.traits & Trait.makes) horizons.makes = Math.max(horizons.makes, line);
        for (const prospect of PROSPECTS)
          if (this.offers(effects, prospect)) horizons[prospect] = Math.max(horizons[prospect], line);
        if (!isLibrary) horizons.callees.push([effects, line]);
      }
      return horizons;
    });
  }
}

const PROSPECTS: readonly Prospect[] = ["makes", "closes", "operates"];

/** The part of the horizons that is the same for every slice. */
interface Outline {
  readonly own: Record<Prospect, number>;
  readonly fields: Map<string, number>;
  readonly callees: Map<Routine, number>;
}

const outlines = new WeakMap<Code, Outline>();

function outlineOf(code: Code): Outline {
  return cached(outlines, code, () => {
    const outline: Outline = { own: { makes: -1, closes: -1, operates: -1 }, fields: new Map(), callees: new Map() };
    const { own, fields, callees } = outline;
    // What is in a loop lies ahead until the loop's end.
    const loopEnds = new Map<number, number>();
    for (const [line, { instruction }] of code.lines.entries())
      if (instruction.op === "jump" && instruction.to.line <= line) loopEnds.set(instruction.to.line, line);
    let last = 0;
    const visit = (expression: Expression): void => {
      if (expression.kind === "channel") own.makes = last;
      else if (expression.kind === "field") fields.set(expression.name, last);
      else if (expression.kind === "function") callees.set(expression.routine, last);
      operandsOf(expression).forEach(visit);
    };
    for (const [line, { instruction }] of code.lines.entries()) {
      last = Math.max(last, line, loopEnds.get(line) ?? 0);
      if (instruction.op === "close") own.closes = last;
      if (instruction.op === "close" || instruction.op === "communicate") own.operates = last;
      expressionsIn(instruction).forEach(visit);
    }
    return outline;
  });
}

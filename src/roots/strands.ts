import { type Channel, outlivesMaker } from "../facts/channels.js";
import { EffectTable } from "../facts/effects.js";
import { Facts } from "../facts/index.js";
import { declaredBy, scopeOf } from "../facts/scope.js";
import type { Omission } from "../facts/slice.js";
import { Trait, Use } from "../facts/summary.js";
import { append } from "../model/maps.js";
import type { Routine } from "../model/program.js";
import type { Statement } from "../model/statement.js";
import { walk } from "../model/walk.js";

/** Statements with any of these can affect one another with no variable in common: by time, by unseen code, or by ending it all. */
const ORDERING =
  Trait.stores |
  Trait.callsUnseen |
  Trait.dispatches |
  Trait.halts |
  Trait.throws |
  Trait.sleeps |
  Trait.ticks |
  Trait.expires;

/** Stands for all that is shared beyond the routine's variables. */
const WORLD = {};

export interface Strand {
  readonly subjects: readonly Channel[];
  readonly omission: Omission;
}

/**
 * Parts a routine into strands: sets of its statements that make channels and share nothing with the other sets. Each
 * is explored without the others. Empty when there are not two of them.
 */
export function strandsOf({ effects: table }: Facts, routine: Routine, channels: readonly Channel[]): Strand[] {
  if (channels.length < 2 || channels.some(({ kind }) => kind === "nil")) return [];
  const { body } = routine;
  const { assigned } = scopeOf(routine);
  const sets = new DisjointSets<object>();
  for (const statement of body) {
    const effects = table.ofStatement(statement);
    const usesGlobal = table.globals.some((variable) => table.useOfGlobal(effects, variable));
    // The last `return` only adds up what the strands have left, unless it hands a channel on.
    const isSummary =
      statement.kind === "return" && !(effects.traits & ~Trait.branches) && !channels.some(outlivesMaker);
    if (isSummary && statement === body.at(-1)) continue;
    if (effects.own.jumps || effects.traits & ORDERING || usesGlobal || effects.written.length > 0)
      sets.join(statement, WORLD);
    for (const variable of [...effects.variables.keys(), ...declaredBy(statement)]) {
      const isInput = variable && routine.parameters.includes(variable) && !assigned.has(variable);
      if (
        variable &&
        (!isInput ||
          (effects.traits & (Trait.operates | Trait.callsRuntime) &&
            (effects.variables.get(variable) ?? 0) & Use.takes))
      )
        sets.join(statement, variable);
    }
  }
  const byStrand = new Map<object, Channel[]>();
  for (const channel of channels) {
    const makers = body.filter((statement) => makes(table, routine, statement, channel));
    for (const statement of makers) sets.join(statement, channel);
  }
  for (const channel of channels) append(byStrand, sets.find(channel), channel);
  const common = byStrand.get(sets.find(WORLD)) ?? [];
  byStrand.delete(sets.find(WORLD));
  return (byStrand.size < 2 ? [] : [...byStrand]).map(([strand, subjects]) => {
    const isOmitted = (statement: Statement): boolean =>
      sets.find(statement) !== strand && byStrand.has(sets.find(statement));
    return { subjects: [...subjects, ...common], omission: { routine, statements: new Set(body.filter(isOmitted)) } };
  });
}

function makes(table: EffectTable, routine: Routine, statement: Statement, channel: Channel): boolean {
  if (channel.routine !== routine) return table.runs(table.ofStatement(statement), channel.routine);
  let found = false;
  walk([statement], { expression: (each) => !(found ||= "site" in each && each.site === channel.site) });
  return found;
}

class DisjointSets<Item> {
  private readonly parents = new Map<Item, Item>();

  find(item: Item): Item {
    let top = item;
    for (let parent = this.parents.get(top); parent; parent = this.parents.get(top)) top = parent;
    if (top !== item) this.parents.set(item, top);
    return top;
  }

  join(a: Item, b: Item): void {
    const [one, other] = [this.find(a), this.find(b)];
    if (one !== other) this.parents.set(one, other);
  }
}

import { type Channel, outlivesMaker } from "../facts/channels.js";
import { Facts } from "../facts/index.js";
import { declaredBy, scopeOf } from "../facts/scope.js";
import type { Omission } from "../facts/slice.js";
import { Trait, Use } from "../facts/summary.js";
import { append } from "../model/maps.js";
import type { Site } from "../model/place.js";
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
  const bySite = new Map<Site, Channel>(channels.map((channel) => [channel.site, channel]));
  const madeByCallees = channels.filter((channel) => channel.routine !== routine);
  for (const statement of body) {
    for (const channel of madeByCallees)
      if (table.runs(table.ofStatement(statement), channel.routine)) sets.join(statement, channel);
    walk([statement], {
      expression(each) {
        const channel = "site" in each ? bySite.get(each.site) : undefined;
        if (channel) sets.join(statement, channel);
      },
    });
  }
  for (const channel of channels) append(byStrand, sets.find(channel), channel);
  const common = byStrand.get(sets.find(WORLD)) ?? [];
  byStrand.delete(sets.find(WORLD));
  const isApart = (statement: Statement): boolean => byStrand.has(sets.find(statement));
  const shared = body.filter((statement) => !isApart(statement));
  const statements = new Map<object, Statement[]>();
  for (const statement of body.filter(isApart)) append(statements, sets.find(statement), statement);
  return (byStrand.size < 2 ? [] : [...byStrand]).map(([strand, subjects]) => ({
    subjects: [...subjects, ...common],
    omission: { routine, kept: new Set([...shared, ...(statements.get(strand) ?? [])]) },
  }));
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

import { append } from "../model/maps.js";
import { contains } from "../model/place.js";
import type { Declarations, Role, Routine } from "../model/program.js";
import { type CallSite, isBuiltin, summaryOf } from "./summary.js";

export interface Caller extends Omit<CallSite, "callee"> {
  readonly routine: Routine;
  /** The call goes by a method's name, so it may reach another type's method instead. */
  readonly isDispatch: boolean;
}

/** Who calls whom. A declaration is read when it is first asked about, or may call one that is. */
export class CallGraph {
  private readonly parents = new Map<Routine, Routine>();
  private readonly families = new Map<Routine, readonly Routine[]>();
  private readonly callers = new Map<Routine | string, Caller[]>();
  private readonly complete = new Map<Routine, readonly Caller[]>();

  constructor(private readonly declarations: Declarations) {}

  /** A top-level routine, and then the closures written in it. */
  familyOf(declaration: Routine): readonly Routine[] {
    const known = this.families.get(declaration);
    if (known) return known;
    const family = [declaration];
    for (const routine of family) {
      const { calls, dispatches } = summaryOf(routine);
      for (const { callee, manner, call, through } of calls) {
        if (isBuiltin(callee)) continue;
        append(this.callers, callee, { routine, manner, call, through, isDispatch: false });
        const isWrittenHere = callee.nested && contains(declaration.place, callee.place);
        if (!isWrittenHere || this.parents.has(callee)) continue;
        this.parents.set(callee, routine);
        family.push(callee);
      }
      for (const { name, manner, call } of dispatches)
        append(this.callers, name, { routine, manner, call, isDispatch: true });
    }
    this.families.set(declaration, family);
    return family;
  }

  /** The routines that a closure is written in, innermost first. */
  enclosing(routine: Routine): Routine[] {
    const parent = this.parents.get(routine);
    return parent ? [parent, ...this.enclosing(parent)] : [];
  }

  /** The top-level routine that holds this one, or is it. */
  declarationOf(routine: Routine): Routine {
    const parent = this.parents.get(routine);
    return parent ? this.declarationOf(parent) : routine;
  }

  /** Every call of a routine, and every use of it as a value. */
  callersOf(routine: Routine): readonly Caller[] {
    let callers = this.complete.get(routine);
    if (!callers) {
      const name = routine.nested ? undefined : identifierOf(routine);
      for (const declaration of name ? this.mentioners(routine, name) : []) this.familyOf(declaration);
      const dispatches = name && routine.self ? this.callers.get(name) : undefined;
      this.complete.set(routine, (callers = [...(this.callers.get(routine) ?? []), ...(dispatches ?? [])]));
    }
    return callers;
  }

  /** The declarations that call a top-level routine directly and pass a test, which is asked before one is lowered. */
  callersAmong(routine: Routine, test: (declaration: Routine) => boolean): Routine[] {
    const name = identifierOf(routine);
    const calls = (caller: Routine): boolean => summaryOf(caller).calls.some(({ callee }) => callee === routine);
    return name ? this.mentioners(routine, name).filter((each) => test(each) && calls(each)) : [];
  }

  private mentioners(routine: Routine, name: string): readonly Routine[] {
    return this.declarations.mentioning(name, roleOf(routine));
  }

  /** Whether code that cannot be seen may call it, or whoever gets it as a value. */
  isEntry(routine: Routine): boolean {
    if (routine.exported) return true;
    const callers = this.callersOf(routine);
    return callers.length === 0 || callers.some(({ manner }) => manner === "value");
  }

  /** These routines and those that lead to them, going no further up than one that `isTop`. */
  ancestorsOf(routines: Iterable<Routine>, isTop: (routine: Routine) => boolean): Set<Routine> {
    const ancestors = new Set(routines);
    for (const routine of ancestors) {
      if (!isTop(routine)) for (const caller of this.callersOf(routine)) ancestors.add(caller.routine);
    }
    return ancestors;
  }
}

/** The name by which code refers to a top-level routine: `stop` for `Server.stop`. */
export function identifierOf({ name }: Routine): string | undefined {
  return name?.slice(name.lastIndexOf(".") + 1);
}

export function roleOf({ name, place }: Routine): Role {
  return name?.includes(".") === true || place.file.imported ? "member" : "name";
}

import type { Dice } from "./dice.js";
import { flatten, type Arm, type Resource, type Step } from "./plan.js";

const PACKAGES = ["context", "fmt", "sync", "sync/atomic"];

const TYPES = {
  channel: "chan int",
  signal: "chan struct{}",
  context: "context.Context",
  group: "sync.WaitGroup",
  mutex: "sync.Mutex",
  once: "sync.Once",
  flag: "atomic.Bool",
};

const MAP_TYPE = "map[string]chan int";

/** Spells a plan as a Go file with an exported `Run`, one statement to a line. The dice choose among equal spellings. */
export function writeGo(plan: Step[], dice: Dice): string {
  const writer = new Writer(dice);
  const code = [`func Run() {\n${writer.steps(plan)}}\n`, ...writer.declarations].join("\n");
  const imports = PACKAGES.filter((name) => code.includes(`${name.replace(/.*\//, "")}.`)).map((name) => `"${name}"\n`);
  return `package generated\n\n${imports.length > 0 ? `import (\n${imports.join("")})\n\n` : ""}${code}`;
}

const isChannel = ({ kind }: Resource): boolean => kind === "channel" || kind === "signal";
const cancelOf = ({ name }: Resource): string => name.replace("ctx", "cancel");

function resourcesOf(step: Step): Resource[] {
  if ("channels" in step) return step.channels;
  if ("channel" in step) return [step.channel];
  if ("guard" in step) return [step.guard];
  return "group" in step && step.group ? [step.group] : [];
}

/** The resources that the steps use and do not declare. */
function freeIn(steps: readonly Step[]): Resource[] {
  const all = flatten(steps);
  const declared = all.flatMap((step) => (step.kind === "scope" ? step.resources : []));
  return [...new Set(all.flatMap(resourcesOf))].filter((resource) => !declared.includes(resource));
}

function makeOf({ kind, capacity }: Resource): string {
  return `make(${TYPES[kind]}${capacity === 0 ? "" : `, ${capacity}`})`;
}

class Writer {
  readonly declarations: string[] = [];
  /** The variable that holds a resource, if any: a struct `s1` of type `state1`, or a map `m1`. */
  private readonly holders = new Map<Resource, string>();
  private count = 0;

  constructor(private readonly dice: Dice) {}

  /** `value` is what a send passes on. */
  steps(steps: readonly Step[], value = "1"): string {
    return steps.map((step) => `${this.step(step, value)}\n`).join("");
  }

  private name(resource: Resource): string {
    const holder = this.holders.get(resource);
    if (!holder) return resource.name;
    return holder.startsWith("m") ? `${holder}["${resource.name}"]` : `${holder}.${resource.name}`;
  }

  private source(channel: Resource): string {
    return channel.kind === "context" ? `${channel.name}.Done()` : this.name(channel);
  }

  private step(step: Step, value: string): string {
    switch (step.kind) {
      case "send":
        return `${this.name(step.channel)} <- ${step.channel.kind === "signal" ? "struct{}{}" : (step.value ?? value)}`;
      case "receive": {
        const receive = `<-${this.source(step.channel)}`;
        if (step.use === "checked") return `if v, ok := ${receive}; ok {\nfmt.Println(v)\n}`;
        return step.use === "printed" ? `fmt.Println(${receive})` : receive;
      }
      case "close": {
        const { channel, deferred } = step;
        const close = channel.kind === "context" ? `${cancelOf(channel)}()` : `close(${this.name(channel)})`;
        return deferred ? `defer ${close}` : close;
      }
      case "range": {
        const test = step.until === undefined ? "" : `if v == ${step.until} {\nbreak\n}\n`;
        return `for v := range ${this.name(step.channel)} {\n${test}fmt.Println(v)\n${this.steps(step.body, "v")}}`;
      }
      case "merge":
        return this.merge(step.channels);
      case "select":
        return `select {\n${step.arms.map((arm) => this.arm(arm, value)).join("")}}`;
      case "repeat":
        return this.repeat(step.times, step.body, value);
      case "forever":
        return `for {\n${this.steps(step.body, value)}}`;
      case "return":
        return "return";
      case "go":
      case "call":
      case "defer": {
        const count = step.group ? `${this.name(step.group)}.Add(1)\n` : "";
        return `${count}${step.kind === "call" ? "" : step.kind} ${this.invocation(step)}`;
      }
      case "wait":
        return `${this.name(step.group)}.Wait()`;
      case "locked": {
        const mutex = this.name(step.guard);
        return `${mutex}.Lock()\n${this.steps(step.body, value)}${mutex}.Unlock()`;
      }
      case "once": {
        const [guard, body] = [this.name(step.guard), `{\n${this.steps(step.body)}}`];
        return step.guard.kind === "flag"
          ? `if ${guard}.CompareAndSwap(false, true) ${body}`
          : `${guard}.Do(func() ${body})`;
      }
      case "scope": {
        const used = freeIn(step.body);
        const declarations = this.declare(
          step.resources.filter((resource) => used.includes(resource)),
          step.body,
        );
        return [...declarations, this.steps(step.body, value).trimEnd()].join("\n");
      }
    }
  }

  private repeat(times: number, body: readonly Step[], value: string): string {
    const endsWithFunction = (step: Step): boolean =>
      step.kind === "return" || step.kind === "defer" || "deferred" in step;
    if (this.dice.chance(12) && !flatten(body).some(endsWithFunction)) {
      const name = `again${++this.count}`;
      const turn = `if left > 0 {\n${this.steps(body, value)}${name}(left - 1)\n}`;
      return `var ${name} func(int)\n${name} = func(left int) {\n${turn}\n}\n${name}(${times})`;
    }
    const items = Array.from({ length: times }, (_, index) => index);
    const head = this.dice.pick([
      `i := 0; i < ${times}; i++`,
      `i := ${times}; i > 0; i--`,
      `range ${times}`,
      `range []int{${items}}`,
    ]);
    return `for ${head} {\n${this.steps(body, head.startsWith("i") ? "i" : value)}}`;
  }

  private arm({ operation, body }: Arm, value: string): string {
    const rest = this.steps(body, value);
    if (!operation) return `default:\n${rest}`;
    if (operation.kind === "send" || !operation.use) return `case ${this.step(operation, value)}:\n${rest}`;
    const receive = `<-${this.source(operation.channel)}:`;
    const head = operation.use === "checked" ? `v, ok := ${receive}\nif !ok {\nreturn\n}` : `v := ${receive}`;
    return `case ${head}\nfmt.Println(v)\n${rest}`;
  }

  private merge(channels: readonly Resource[]): string {
    const open = channels.map(({ name }) => `${name}Open`);
    const start = `${open} := ${channels.map((channel) => this.name(channel))}`;
    const arms = open.map((name) => `case v, ok := <-${name}:\nif !ok {\n${name} = nil\ncontinue\n}\nfmt.Println(v)\n`);
    return `${start}\nfor ${open.map((name) => `${name} != nil`).join(" || ")} {\nselect {\n${arms.join("")}}\n}`;
  }

  /** As local variables, as the fields of a struct, or as the entries of a map. */
  private declare(resources: readonly Resource[], body: readonly Step[]): string[] {
    const holder = this.dice.pick(["", "", "", "", "", "s", "s", "m"]);
    const held = resources.filter(({ kind }) => (holder === "s" ? kind !== "context" : holder && kind === "channel"));
    const locals = resources.filter((resource) => !held.includes(resource)).map((local) => this.local(local, body));
    if (held.length === 0) return locals;
    const id = ++this.count;
    for (const resource of held) this.holders.set(resource, `${holder}${id}`);
    const made = held.filter((resource) => isChannel(resource) && resource.capacity !== "nil");
    if (holder === "m")
      return [...locals, `m${id} := ${MAP_TYPE}{${made.map((entry) => `"${entry.name}": ${makeOf(entry)}`)}}`];
    const fields = held.map(({ name, kind }) => `${name} ${TYPES[kind]}\n`);
    this.declarations.push(`type state${id} struct {\n${fields.join("")}}\n`);
    return [...locals, `s${id} := &state${id}{${made.map((field) => `${field.name}: ${makeOf(field)}`)}}`];
  }

  private local(resource: Resource, body: readonly Step[]): string {
    const { kind, name, capacity } = resource;
    if (kind === "context") {
      const variables = [name, cancelOf(resource)];
      const unused = variables.filter((variable) => !this.variablesOf(resource, body).includes(variable));
      const start = `${variables} := context.WithCancel(context.Background())`;
      return [start, ...unused.map((variable) => `_ = ${variable}`)].join("\n");
    }
    if (!isChannel(resource)) return `${name} := new(${TYPES[kind]})`;
    return capacity === "nil" ? `var ${name} ${TYPES[kind]}` : `${name} := ${makeOf(resource)}`;
  }

  /** The Go variables through which the steps reach a resource. */
  private variablesOf(resource: Resource, steps: readonly Step[]): string[] {
    if (resource.kind !== "context") return [this.holders.get(resource) ?? resource.name];
    return usesOf(resource, steps).map(({ kind }) => (kind === "close" ? cancelOf(resource) : resource.name));
  }

  private typeOf(variable: string, resource: Resource, steps: readonly Step[]): string {
    if (this.holders.has(resource)) return variable.startsWith("m") ? MAP_TYPE : `*${variable.replace("s", "state")}`;
    const type = TYPES[resource.kind];
    if (resource.kind === "context") return variable === resource.name ? type : "context.CancelFunc";
    if (!isChannel(resource)) return `*${type}`;
    const writes = usesOf(resource, steps).map(({ kind }) => kind === "send" || kind === "close");
    if (writes.every(Boolean)) return type.replace("chan", "chan<-");
    return writes.some(Boolean) ? type : `<-${type}`;
  }

  /** A call of a closure, a function or a method, the last sometimes through an interface. */
  private invocation(step: Step & { body: Step[]; group?: Resource }): string {
    const done = step.group ? `defer ${this.name(step.group)}.Done()\n` : "";
    const body = `{\n${done}${this.steps(step.body)}}`;
    if (this.dice.chance(60)) return `func() ${body}()`;

    const types = new Map<string, string>();
    for (const resource of freeIn([step])) {
      for (const variable of this.variablesOf(resource, step.body)) {
        types.set(variable, this.typeOf(variable, resource, step.body));
      }
    }
    const name = `task${++this.count}`;
    const self = [...types.keys()].find((variable) => variable.startsWith("s"));
    const passed = [...types.keys()].filter((variable) => variable !== self);
    const typed = (variable: string): string => `${variable} ${types.get(variable)}`;
    this.declarations.push(`func ${self ? `(${typed(self)})` : ""} ${name}(${passed.map(typed)}) ${body}\n`);
    if (!self) return `${name}(${passed})`;
    if (this.dice.chance(70)) return `${self}.${name}(${passed})`;
    this.declarations.push(`type ${name}er interface {\n${name}(${passed.map(typed)})\n}\n`);
    return `${name}er(${self}).${name}(${passed})`;
  }
}

function usesOf(resource: Resource, steps: readonly Step[]): Step[] {
  return flatten(steps).filter((step) => resourcesOf(step).includes(resource));
}

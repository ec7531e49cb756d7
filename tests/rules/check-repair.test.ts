import { describe, expect, test } from "vitest";
import { checkedRepairs } from "../../src/repairs/check.js";
import { goUnit } from "../../src/driver/go.js";
import { Workspace } from "../support/workspace.js";

const PROGRAM = `package tally

import "example.com/audit"

func produce(values chan int) {
	values <- 1
}

func Sum() (sum int) {
	audit.Begin()
	values := make(chan int)
	go produce(values)
	for value := range values {
		sum += value
	}
	return sum
}
`;

/** Whether replacing some text is offered as the repair of the program's one finding. */
function isOffered(text: string, old: string, replacement: string, alter?: (analysis, effort: number) => object) {
  const path = Workspace.create({ "tally.go": text }).path("tally.go");
  const unit = goUnit(path, text);
  if (!unit) throw new Error("The program has no channel.");
  expect(unit.analysis.findings).toHaveLength(1);
  const start = text.indexOf(old);
  const candidate = { id: "try", file: { path, text }, edits: [{ start, end: start + old.length, text: replacement }] };
  const { findings } = unit.analysis;
  const compare = (...args: Parameters<typeof unit.compare>) => {
    const real = unit.compare(...args);
    if (!real || !alter) return real;
    return { before: alter(real.before, 1), after: (effort = 1) => alter(real.after(effort), effort) };
  };
  const [{ here }] = checkedRepairs(
    { ...unit, compare, candidates: () => [candidate] },
    findings,
    () => true,
    path,
  ).values();
  return here.length > 0;
}

describe("a candidate repair", () => {
  test("is offered when the finding is gone", () => {
    expect(isOffered(PROGRAM, "values <- 1", "values <- 1; close(values)")).toBe(true);
  });

  test.each([
    ["leaves the finding", "values <- 1", "values <- 2"],
    ["causes another finding", "values <- 1", "close(values); values <- 1"],
    ["only hands the channel to unseen code", "go produce(values)", "go produce(values); audit.Watch(values)"],
    ["makes code unreachable", "values <- 1", "close(values); return; values <- 1"],
    ["takes away a return", "sum += value\n\t}\n\treturn sum", "return value\n\t}"],
  ])("is refused when it %s", (_why, old, replacement) => {
    expect(isOffered(PROGRAM, old, replacement)).toBe(false);
  });

  test("is refused when it leaves another fault that the same report stood for", () => {
    const text = `package tally

func Run() {
	values := make(chan int, 1)
	go func() { defer close(values); values <- 1 }()
	close(values)
	values <- 2
}
`;
    expect(isOffered(text, "defer close(values); ", "")).toBe(false);
  });

  test("is refused when it makes a task wait for ever on a wait group", () => {
    const text =
      PROGRAM.replace('import "example.com/audit"', 'import (\n"example.com/audit"\n"sync"\n)') + "var _ sync.Mutex\n";
    const waiting = (count: number) => `values <- 1; close(values); var wg sync.WaitGroup; wg.Add(${count}); wg.Wait()`;
    expect(isOffered(text, "values <- 1", waiting(0))).toBe(true);
    expect(isOffered(text, "values <- 1", waiting(1))).toBe(false);
  });

  test("is refused when it only makes the search too long to finish", () => {
    const crowd = Array.from(
      { length: 24 },
      (_, n) => `go func() { turns <- ${n}; <-turns; turns <- ${n}; <-turns }()`,
    );
    const replacement = `values <- 1; close(values); turns := make(chan int, 24); ${crowd.join("; ")}`;
    expect(isOffered(PROGRAM, "values <- 1", replacement)).toBe(false);
  });

  test("is refused when the search of another caller is cut, even if it was cut before", () => {
    const cutUpTo = (budget: number) => (analysis, effort) => ({
      ...analysis,
      cut: effort <= budget ? [{ kind: "function", routine: { name: "Busy" } }] : [],
    });
    const repair = ["values <- 1", "values <- 1; close(values)"] as const;
    expect(isOffered(PROGRAM, ...repair, cutUpTo(1))).toBe(true);
    expect(isOffered(PROGRAM, ...repair, cutUpTo(Infinity))).toBe(false);
  });

  test("is refused when it breaks another caller, however many other roots there are", () => {
    const bystanders = Array.from(
      { length: 30 },
      (_, n) => `func Idle${n}() { c := make(chan int, 1); c <- 1; <-c }\n`,
    );
    const twice = "func Twice() {\n\tvalues := make(chan int, 2)\n\tproduce(values)\n\tproduce(values)\n}\n";
    const crowded = PROGRAM + bystanders.join("");
    expect(isOffered(crowded, "values <- 1", "values <- 1; close(values)")).toBe(true);
    expect(isOffered(crowded + twice, "values <- 1", "values <- 1; close(values)")).toBe(false);
  });
});

describe("many findings in one file", () => {
  const functionOf = (n: number) => `func Sum${n}() (sum int) {
	values := make(chan int)
	go func() {
		values <- 1
	}()
	for value := range values {
		sum += value
	}
	return sum
}
`;

  function check(count: number) {
    const text = `package tally\n\n${Array.from({ length: count }, (_, n) => functionOf(n)).join("\n")}`;
    const path = Workspace.create({ "tally.go": text }).path("tally.go");
    const unit = goUnit(path, text);
    const findings = unit.analysis.findings.toSorted(
      (a, b) => a.readings[0].at.site.start - b.readings[0].at.site.start,
    );
    let comparisons = 0;
    const counting = {
      ...unit,
      compare: (...args: Parameters<typeof unit.compare>) => (comparisons++, unit.compare(...args)),
      // The first candidate of every third finding does not work.
      *candidates(finding, reading) {
        const start = finding.readings[0].other.site.start;
        if (findings.indexOf(finding) % 3 === 0)
          yield { id: "bad", file: { path, text }, edits: [{ start, end: start, text: "close(values); " }] };
        yield* unit.candidates(finding, reading);
      },
    };
    const checked = checkedRepairs(counting, findings, () => true, path);
    return { comparisons, offered: findings.map((finding) => checked.get(finding).here.map(({ id }) => id)) };
  }

  test("each get their own verdict, in a number of analyses that does not grow with them", () => {
    const [few, many] = [check(21), check(63)];
    expect(many.offered).toEqual(Array.from({ length: 63 }, () => ["deferClose"]));
    expect(many.comparisons).toBe(few.comparisons);
  });
});

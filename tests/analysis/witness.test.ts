import { describe, expect, test } from "vitest";
import { witnessTable } from "../../src/cli/formats/witness.js";
import { witnessStep } from "../../src/cli/result.js";
import { observe } from "../../src/driver/observer.js";
import chanlint from "../../src/index.js";
import { type Files, lintFiles } from "../support/cases.js";

const CONFIG = [...chanlint.configs.strict, { settings: { chanlint: { suggestions: false } } }];

async function witnessesOf(files: Files) {
  const [reports, seen] = await observe({ witnesses: true }, async () => lintFiles(files, CONFIG));
  return reports
    .flatMap((report) => seen.explanationOf(report.path, report) ?? [])
    .map(({ witness }) => witness.map(witnessStep));
}

async function storyOf(file: string, text: string) {
  const [witness] = await witnessesOf({ [file]: text });
  return witness.map(({ taskName, action, line }) => `${taskName}: ${action} at ${line}`);
}

describe("a witness", () => {
  test("leaves out other channels and conditions, and folds what repeats", async () => {
    const program = `package main

func main() {
	values, noise := make(chan int), make(chan int, 1)
	go func() {
		for n := range 3 {
			noise <- n
			values <- <-noise
		}
	}()
	for range values {
	}
}
`;
    expect(await storyOf("main.go", program)).toEqual([
      "main: makes at 4",
      "main: starts at 5",
      "goroutine, line 5: sends 3 times at 8",
      "main: receives 3 times at 11",
      "goroutine, line 5: ends at 10",
      "main: blocks forever at 11",
    ]);
  });

  test("shows the case by which a reader left, in the terms of the code", async () => {
    const program = `package fetch

import "context"

func Fetch(ctx context.Context) (int, error) {
	result := make(chan int)
	go func() { result <- 1 }()
	select {
	case n := <-result:
		return n, nil
	case <-ctx.Done():
		return 0, ctx.Err()
	}
}
`;
    expect((await storyOf("fetch.go", program)).slice(2)).toEqual([
      "Fetch: sees the context end at 11",
      "Fetch: returns at 12",
      "goroutine, line 7: blocks forever at 7",
    ]);
  });

  test("names a script's tasks by what starts them", async () => {
    const program = `export function GET() {
  return new ReadableStream({
    start(controller) {
      setInterval(() => controller.enqueue("tick"), 1000);
    },
  });
}
`;
    expect(await storyOf("clock.js", program)).toEqual([
      "GET: makes at 2",
      "the client: cancels the stream at 2",
      "timer, line 4: sends too late at 4",
    ]);
  });

  test("shows the calls of a made-up caller", async () => {
    const program = `package pump

type Pump struct{ jobs chan int }

func New() *Pump { return &Pump{jobs: make(chan int, 1)} }

func (p *Pump) Add(job int) { p.jobs <- job }

func (p *Pump) Close() { close(p.jobs) }
`;
    const story = await storyOf("pump.go", program);
    expect(story.slice(0, 2)).toEqual(["the caller: calls at 5", "the caller: makes at 5"]);
    expect(
      story
        .filter((step) => step.startsWith("the caller: calls"))
        .slice(1)
        .map((step) => step.at(-1))
        .sort(),
    ).toEqual(["7", "9"]);
  });

  test("has at most 20 rows, however many tasks take part", async () => {
    const stages = Array.from({ length: 24 }, (_, n) => `\tgo func() { values <- ${n} }()\n\t<-values\n`);
    const [witness] = await witnessesOf({
      "main.go": `package main\n\nfunc main() {\n\tvalues := make(chan int)\n${stages.join("")}\t<-values\n}\n`,
    });
    expect(witnessTable(witness, 100).length).toBeLessThanOrEqual(20);
    expect([witness[0].action, witness.at(-1).action]).toEqual(["makes", "blocks forever"]);
  });
});

import { execFile } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { inModule } from "./oracle/go.js";

/** A `main` package. */
export interface GoProgram {
  name: string;
  files: Record<string, string>;
  /** Whether it should also run to its end with no panic, race or leaked goroutine. */
  runs: boolean;
}

const RUNS = 3;

/** Stands in for the Go Tour's package: ten values, in a tree that leans to one side and then the other. */
const TOUR_TREE = `package tree

type Tree struct {
	Left  *Tree
	Value int
	Right *Tree
}

func New(k int) *Tree { return span(k, 1, 10) }

func span(k, from, to int) *Tree {
	if from > to {
		return nil
	}
	middle := (from + to) / 2
	return &Tree{span(k, from, middle-1), middle * k, span(k, middle+1, to)}
}
`;

/** Stands in for golang.org/x/sync/errgroup, whose `Wait` cancels the group's context. */
const ERROR_GROUP = `package errgroup

import (
	"context"
	"sync"
)

type Group struct {
	tasks  sync.WaitGroup
	cancel func()
}

func WithContext(parent context.Context) (*Group, context.Context) {
	ctx, cancel := context.WithCancel(parent)
	return &Group{cancel: cancel}, ctx
}

func (g *Group) Go(task func() error) {
	g.tasks.Add(1)
	go func() {
		defer g.tasks.Done()
		if task() != nil {
			g.cancel()
		}
	}()
}

func (g *Group) Wait() error {
	g.tasks.Wait()
	g.cancel()
	return nil
}
`;

const RUNNER = `
func main() {
	index, _ := strconv.Atoi(os.Args[1])
	time.AfterFunc(20*time.Second, func() { fail("hangs") })
	programs[index]()
	for start := time.Now(); runtime.NumGoroutine() > 1; time.Sleep(time.Millisecond) {
		if time.Since(start) > 3*time.Second {
			fail("leaks a goroutine")
		}
	}
}

func fail(reason string) {
	fmt.Fprintln(os.Stderr, reason)
	os.Exit(3)
}
`;

/**
 * Gives what is wrong with some programs, by `gofmt -l`, the compiler, `go vet` and runs under the race detector.
 * Each becomes a package of one module, so that one build and one link serve all.
 */
export function checkGoPrograms(programs: readonly GoProgram[]): Promise<string[]> {
  return inModule([], async (cwd) => {
    const write = (file: string, text: string) => {
      fs.mkdirSync(path.dirname(path.join(cwd, file)), { recursive: true });
      fs.writeFileSync(path.join(cwd, file), text);
    };
    const problemsIn = (tool: string, output: string) =>
      output
        .split("\n")
        .filter((line) => line !== "" && !line.startsWith("#"))
        .map((line) => `${tool}: ${line.replace(/\bp(\d+)(?=\/)/, (_, index) => programs[Number(index)].name)}`);

    write("tree/tree.go", TOUR_TREE);
    write("errgroup/errgroup.go", ERROR_GROUP);
    for (const [index, { files }] of programs.entries()) {
      for (const [file, text] of Object.entries(files)) write(`p${index}/${file}`, asPackage(text));
    }
    const unformatted = await outputOf(cwd, "gofmt", "-l", ".");
    const vetted = await outputOf(cwd, "go", "vet", "./...");

    write("runner/main.go", runnerOf(programs.length));
    const built = await outputOf(cwd, "go", "build", "-race", "-ldflags=-w", "-o", "run", "./runner");
    const problems = [
      ...problemsIn("gofmt", unformatted.text),
      ...problemsIn("vet", vetted.text),
      ...problemsIn("build", built.text),
    ];
    if (built.failed) return problems;

    const queue = [...programs.entries()].filter(([, { runs }]) => runs);
    const work = async () => {
      for (let next = queue.pop(); next; next = queue.pop()) {
        const failure = await failureOf(cwd, next[0]);
        if (failure) problems.push(`run: ${next[1].name}: ${failure}`);
      }
    };
    // The programs mostly sleep.
    await Promise.all([work(), work(), work(), work()]);
    return problems.sort();
  });
}

/** Keeps the length of each line, so that gofmt's columns stay as they were. */
function asPackage(text: string) {
  return text
    .replace(/^package \w+/m, "package prog")
    .replace(/^func main\(\)/m, "func Main()")
    .replace('"golang.org/x/tour/tree"', '"generated/tree"')
    .replace('"golang.org/x/sync/errgroup"', '"generated/errgroup"');
}

function runnerOf(count: number) {
  const names = Array.from({ length: count }, (_, index) => `p${index}`);
  const imports = [
    ...["fmt", "os", "runtime", "strconv", "time"].map((name) => `"${name}"`),
    ...names.map((name) => `${name} "generated/${name}"`),
  ];
  const entries = names.map((name) => `${name}.Main`);
  return `package main\n\nimport (\n${imports.join("\n")}\n)\n\nvar programs = []func(){${entries}}\n${RUNNER}`;
}

async function failureOf(cwd: string, index: number) {
  for (let run = 0; run < RUNS; run++) {
    const { failed, errors } = await outputOf(cwd, "./run", String(index));
    if (failed) return /^(?:panic: |fatal error: |WARNING: |hangs|leaks).*/m.exec(errors)?.[0] ?? errors;
  }
  return undefined;
}

function outputOf(cwd: string, command: string, ...args: string[]) {
  const env = { ...process.env, GORACE: "atexit_sleep_ms=0" };
  return new Promise<{ failed: boolean; text: string; errors: string }>((resolve, reject) => {
    execFile(command, args, { cwd, env, maxBuffer: Infinity }, (error, output, errors) => {
      // A code that is a string, such as ENOENT, means that the command did not start.
      if (typeof error?.code === "string") reject(error);
      else resolve({ failed: error !== null, text: output + errors, errors });
    });
  });
}

import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import path from "node:path";
import { fileURLToPath } from "node:url";

export function writeFiles(folder, files) {
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(path.dirname(path.join(folder, name)), { recursive: true });
    writeFileSync(path.join(folder, name), text);
  }
  return folder;
}

/** One TypeScript file of about this many characters, made of this project's own source. */
export function typeScriptOfLength(length) {
  const source = fileURLToPath(new URL("../../src", import.meta.url));
  const parts = readdirSync(source, { recursive: true })
    .filter((name) => name.endsWith(".ts"))
    .sort()
    .map((name) => readFileSync(path.join(source, name), "utf8").replace(/^#!.*/, ""));
  let text = "";
  for (const [index, part] of parts.entries()) {
    if (text.length + part.length <= length) text += `export namespace Part${index} {\n${part}}\n`;
  }
  return text;
}

const goFile = (declarations) => `package sample\n\nimport "sync"\n${declarations.join("")}`;
const numbered = (count, make) => Array.from({ length: count }, (_, index) => make(index));

const pool = (id) => `
func Squares${id}(numbers []int) (total int) {
	results := make(chan int)
	var workers sync.WaitGroup
	for _, number := range numbers {
		workers.Add(1)
		go func(number int) {
			defer workers.Done()
			results <- number * number
		}(number)
	}
	go func() {
		workers.Wait()
		close(results)
	}()
	for square := range results {
		total += square
	}
	return total
}
`;

const service = (id) => `
type Counter${id} struct {
	amounts chan int
	quit    chan struct{}
	running sync.WaitGroup
	total   int
}

func NewCounter${id}() *Counter${id} {
	c := &Counter${id}{amounts: make(chan int), quit: make(chan struct{})}
	c.running.Add(1)
	go c.run()
	return c
}

func (c *Counter${id}) run() {
	defer c.running.Done()
	for {
		select {
		case amount := <-c.amounts:
			c.total += amount
		case <-c.quit:
			return
		}
	}
}

func (c *Counter${id}) Add(amount int) {
	select {
	case c.amounts <- amount:
	case <-c.quit:
	}
}

func (c *Counter${id}) Stop() {
	close(c.quit)
	c.running.Wait()
}
`;

export const SMALL_GO = goFile([pool(0)]);

export const SMALL_JAVASCRIPT = `export async function squares(numbers) {
  const results = await Promise.all(numbers.map(async (number) => number * number));
  return results.reduce((total, square) => total + square, 0);
}
`;

/** Go trees that grow in one direction. No two files are equal, and `tag` sets the trees apart, to defeat caches. */
export const GROWING_TREES = {
  files: (size, tag) =>
    Object.fromEntries(numbered(size, (n) => [`package${n >> 2}/file${n}.go`, goFile([pool(`${tag}${n}`)])])),
  "functions in a file": (size, tag) => ({ "file.go": goFile(numbered(size, (n) => pool(`${tag}${n}`))) }),
  "channels in a package": (size, tag) =>
    Object.fromEntries(
      numbered(10, (file) => [`file${file}.go`, goFile(numbered(size / 10, (n) => service(`${tag}${file}x${n}`)))]),
    ),
};

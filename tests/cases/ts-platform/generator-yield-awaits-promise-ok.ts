let log!: ReadableStreamDefaultController<string>;
const lines = new ReadableStream<string>({ start: (c) => void (log = c) });
async function work(n: number) {
  await new Promise((resolve) => setTimeout(resolve, 2));
  log.enqueue(`did ${n}`);
  return n;
}
async function* results() {
  yield work(1); // An async generator awaits what it yields.
  yield work(2);
}
for await (const n of results()) console.log(n);
log.close();
for await (const line of lines) console.log(line);
console.log("end");

export {};

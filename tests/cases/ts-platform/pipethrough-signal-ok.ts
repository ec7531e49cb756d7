const source = new ReadableStream<number>({ start: (controller) => controller.enqueue(1) });
const out = source.pipeThrough(new TransformStream<number, number>(), { signal: AbortSignal.timeout(5) });
const keep = setTimeout(() => {}, 50);
try {
  for await (const value of out) console.log(value);
} catch {
  console.log("timed out");
}
clearTimeout(keep);
console.log("end");

export {};

const stop = new AbortController();
const stream = new ReadableStream<string>({
  start(controller) {
    const close = () => controller.close();
    stop.signal.addEventListener("abort", close);
    stop.signal.addEventListener("abort", close); // The same listener is added only once.
  },
});
stop.abort();
for await (const line of stream) console.log(line);
console.log("end");

export {};

export function createFeed() {
  let pending = 0;
  let sealed = false;
  let controller: ReadableStreamDefaultController<string>;
  const readable = new ReadableStream<string>({
    start(c) {
      controller = c;
    },
    cancel() {
      pending = 0;
    },
  });
  return {
    readable,
    isSealed: () => sealed,
    seal() {
      sealed = true;
      if (pending === 0) controller.close(); // want no-double-close `controller.close()`
    },
  };
}

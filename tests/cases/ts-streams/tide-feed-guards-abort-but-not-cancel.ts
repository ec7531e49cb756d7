export function tideFeed(signal: AbortSignal, setUp: (post: (level: string) => void, finish: () => void) => () => void) {
  return new ReadableStream<string>({
    start(controller) {
      let over = false;
      const tearDown = setUp((level) => {
        if (!over) controller.enqueue(level); // want no-send-after-close `controller.enqueue(level)`
      }, finish);
      function finish() {
        if (over) return;
        tearDown();
        over = true;
        controller.close();
      }
      signal.addEventListener("abort", finish);
    },
  });
}

export function tideFeed(signal: AbortSignal, setUp: (post: (level: string) => void, finish: () => void) => () => void) {
  let over = false;
  let tearDown = () => {};
  return new ReadableStream<string>({
    start(controller) {
      tearDown = setUp((level) => {
        if (!over) controller.enqueue(level);
      }, finish);
      function finish() {
        if (over) return;
        tearDown();
        over = true;
        controller.close();
      }
      signal.addEventListener("abort", finish);
    },
    cancel() {
      over = true;
      tearDown();
    },
  });
}

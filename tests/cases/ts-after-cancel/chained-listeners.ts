import type { EventEmitter } from "node:events";

export function relay(runner: EventEmitter) {
  return new ReadableStream<string>({
    start(controller) {
      runner
        .on("content", (text: string) => {
          controller.enqueue(text); // want no-send-after-close `controller.enqueue(text)`
        })
        .on("usage", () => console.log("usage"));
    },
  });
}

import type { EventEmitter } from "node:events";

// A job ends with either "result" or "error".
export function followPrintJob(job: EventEmitter): ReadableStream<string> {
  return new ReadableStream<string>({ // want no-unclosed-range `new ReadableStream<string>({`
    start(controller) {
      job.on("page", (page: number) => controller.enqueue(`page ${page}`));
      job.on("error", (problem: Error) => {
        job.removeAllListeners();
        controller.enqueue(`jammed: ${problem.message}`);
      });
      job.on("result", (pages: number) => {
        job.removeAllListeners();
        controller.enqueue(`${pages} printed`);
        controller.close();
      });
    },
    cancel() {
      job.removeAllListeners();
    },
  });
}

export function openKilnLog(readTemperature: () => number) {
  let finish!: (verdict: string) => void;
  let timer: ReturnType<typeof setInterval>;
  let isOver = false;
  const log = new ReadableStream<string>({
    start(controller) {
      timer = setInterval(() => controller.enqueue(`${readTemperature()} C\n`), 10);
      finish = (verdict) => {
        if (isOver) return;
        isOver = true;
        clearInterval(timer);
        controller.enqueue(verdict);
        controller.close();
      };
    },
    cancel() {
      isOver = true;
      clearInterval(timer);
    },
  });
  return { log, finish };
}

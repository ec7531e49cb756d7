export function openKilnLog(readTemperature: () => number) {
  let finish!: (verdict: string) => void;
  const log = new ReadableStream<string>({
    start(controller) {
      const timer = setInterval(() => controller.enqueue(`${readTemperature()} C\n`), 10); // want no-send-after-close `controller.enqueue(`${readTemperature()} C\n`)`
      finish = (verdict) => {
        clearInterval(timer);
        controller.enqueue(verdict);
        controller.close();
      };
    },
  });
  return { log, finish };
}

function announce(rows: string[], controller: ReadableStreamDefaultController<string>): void {
  for (const row of rows) {
    const { station, isTerminus } = JSON.parse(row);
    if (isTerminus === true) controller.close(); // want no-double-close `controller.close()`
    else controller.enqueue(station);
  }
}

export function stops(timetable: ReadableStream<string>): ReadableStream<string> {
  const reader = timetable.getReader();
  return new ReadableStream<string>({
    async start(controller) {
      for (;;) {
        const { done, value } = await reader.read();
        if (done) break;
        announce(value.split("\n"), controller);
      }
      controller.close();
    },
  });
}

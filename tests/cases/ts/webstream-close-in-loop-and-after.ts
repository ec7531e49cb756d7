function previewLines(lines: string[], budget: number): ReadableStream<string> {
  return new ReadableStream<string>({
    start(controller) {
      let used = 0;
      for (const line of lines) {
        used += line.length;
        if (used > budget) {
          controller.close();
          break;
        }
        controller.enqueue(line);
      }
      controller.close(); // want no-double-close `controller.close()`
    },
  });
}

for await (const line of previewLines(["Dear team,", "the quarterly numbers are in."], 16)) {
  console.log(line);
}

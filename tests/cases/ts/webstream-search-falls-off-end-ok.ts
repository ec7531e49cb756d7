function headerLines(lines: string[]): ReadableStream<string> {
  return new ReadableStream<string>({
    start(controller) {
      for (const line of lines) controller.enqueue(line);
      controller.close();
    },
  });
}

function rejectMail(reason: string): never {
  throw new Error(reason);
}

async function subjectOf(headers: ReadableStream<string>): Promise<string> {
  for await (const line of headers) {
    if (line.startsWith("Subject: ")) return line.slice(9);
  }
  rejectMail("no subject line");
}

const subject = await subjectOf(headerLines(["From: ops", "To: billing"])).catch(() => "(none)");
console.log(subject.toUpperCase());

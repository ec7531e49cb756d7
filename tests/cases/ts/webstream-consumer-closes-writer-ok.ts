import { setTimeout as sleep } from "node:timers/promises";

const { readable, writable } = new TransformStream<string, string>();
const writer = writable.getWriter();

async function tailLog(lines: string[]): Promise<void> {
  for (const line of lines) {
    await sleep(2);
    await writer.write(line);
  }
  await writer.close();
}

async function waitUntilReady(): Promise<void> {
  for await (const line of readable) {
    if (line.includes("listening")) {
      console.log("service is up");
    }
  }
}

await Promise.all([tailLog(["booting", "listening on 8080", "first request"]), waitUntilReady()]);

import { setTimeout as sleep } from "node:timers/promises";

async function translate(sentence: string): Promise<string> {
  await sleep(1);
  if (sentence.length > 12) throw new Error("sentence too long");
  return sentence.toUpperCase();
}

function translations(sentences: string[]): ReadableStream<string> {
  return new ReadableStream<string>({
    async start(controller) {
      try {
        for (const sentence of sentences) controller.enqueue(await translate(sentence));
        controller.close();
      } catch (error) {
        console.warn("translation failed", String(error));
      }
    },
  });
}

try {
  for await (const line of translations(["good day", "where is the station"])) console.log(line); // want no-unclosed-range `for await (const line of translations(["good day", "where is the station"]))`
} catch {
  console.log("showing the original text");
}

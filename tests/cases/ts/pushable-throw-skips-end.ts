import { setTimeout as sleep } from "node:timers/promises";
import { pushable } from "it-pushable";

async function fetchBlock(height: number): Promise<string> {
  await sleep(1);
  if (height > 2) throw new Error("peer has no such block");
  return `block-${String(height)}`;
}

const blocks = pushable<string>({ objectMode: true });

async function download(heights: number[]): Promise<void> {
  for (const height of heights) {
    blocks.push(await fetchBlock(height));
  }
  blocks.end();
}

download([1, 2, 3]).catch((error: unknown) => {
  console.warn(String(error));
});
for await (const block of blocks) console.log("verified", block); // want no-unclosed-range `for await (const block of blocks)`
console.log("sync finished");

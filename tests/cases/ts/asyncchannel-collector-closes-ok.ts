import { setTimeout as sleep } from "node:timers/promises";
import { Channel } from "async-channel";

async function cheapestQuote(carriers: string[]): Promise<number> {
  const quotes = new Channel<number>(carriers.length);

  const requests = carriers.map(async (carrier, index) => {
    await sleep(5 * index);
    await quotes.push(carrier.length * 100);
  });

  let best = await quotes.get();
  await Promise.all(requests);
  quotes.close();
  for await (const quote of quotes) best = Math.min(best, quote);
  return best;
}

console.log(await cheapestQuote(["northline", "swift", "harbour"]));

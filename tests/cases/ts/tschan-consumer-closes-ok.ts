import { Chan } from "ts-chan";

const bids = new Chan<number>();
const sold = new AbortController();

async function placeBids(amounts: number[]): Promise<void> {
  for (const amount of amounts) {
    if (sold.signal.aborted) break;
    await bids.send(amount);
  }
  bids.close();
}

async function acceptFirstAbove(reserve: number): Promise<void> {
  for await (const bid of bids) {
    if (bid > reserve && !sold.signal.aborted) {
      console.log("sold for", bid);
      sold.abort();
    }
  }
}

await Promise.all([placeBids([80, 120, 90, 150]), acceptFirstAbove(100)]);

import { Chan } from "ts-chan";

const bids = new Chan<number>();

async function placeBids(amounts: number[]): Promise<void> {
  for (const amount of amounts) {
    await bids.send(amount);
  }
}

async function acceptFirstAbove(reserve: number): Promise<void> {
  for await (const bid of bids) {
    if (bid > reserve) {
      console.log("sold for", bid);
      bids.close(); // want no-receiver-close `bids.close()`
    }
  }
}

await Promise.all([placeBids([80, 120, 90, 150]), acceptFirstAbove(100)]);

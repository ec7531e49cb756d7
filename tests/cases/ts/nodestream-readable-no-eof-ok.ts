import { Readable } from "node:stream";

interface Parcel {
  code: string;
  grams: number;
}

async function totalWeight(parcels: Parcel[]): Promise<number> {
  const belt = new Readable({ objectMode: true, read: () => undefined });
  for (const parcel of parcels) belt.push(parcel);
  belt.push(null);

  let grams = 0;
  for await (const parcel of belt) {
    grams += (parcel as Parcel).grams;
  }
  return grams;
}

console.log(await totalWeight([{ code: "P1", grams: 400 }, { code: "P2", grams: 950 }]));

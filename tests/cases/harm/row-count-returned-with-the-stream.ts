async function publish(rows: string[]) {
  const { readable, writable } = new TransformStream<string, string>();
  const writer = writable.getWriter();
  let count = 0;
  for (const row of rows) {
    await writer.write(row); // want no-deadlock `writer.write(row)`
    count++;
  }
  await writer.close();
  return { readable, count };
}

const { readable, count } = await publish(["a", "b"]);
const seen: string[] = [];
for await (const row of readable) seen.push(row);
if (seen.join() !== "a,b" || count !== 2) throw new Error(`got ${seen.join()}, counted ${count}`);

export {};

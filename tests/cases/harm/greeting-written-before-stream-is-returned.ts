async function greet(options: { name?: string }) {
  const { readable, writable } = new TransformStream<string, string>();
  const writer = writable.getWriter();
  if (!options.name) throw new Error("no name");
  await writer.write(options.name.toUpperCase()); // want no-deadlock `writer.write(options.name.toUpperCase())`
  await writer.close();
  return readable;
}

const rows: string[] = [];
for await (const row of await greet({ name: "oak" })) rows.push(row);
if (rows.join() !== "OAK") throw new Error(`got ${rows.join()}`);

export {};

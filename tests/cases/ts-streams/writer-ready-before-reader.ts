const { readable, writable } = new TransformStream<number, number>();
const writer = writable.getWriter();
for (const n of [1, 2, 3]) {
  await writer.ready;
  void writer.write(n); // want no-deadlock `writer.write(n)`
}
void writer.close();
for await (const value of readable) console.log(value);

export {};

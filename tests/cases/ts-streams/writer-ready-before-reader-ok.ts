const { readable, writable } = new TransformStream<number, number>();
const writer = writable.getWriter();
async function produce() {
  for (const n of [1, 2, 3]) {
    await writer.ready;
    void writer.write(n);
  }
  await writer.close();
}
void produce();
for await (const value of readable) console.log(value);

export {};

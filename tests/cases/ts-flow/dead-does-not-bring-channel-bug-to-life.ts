export const s = new ReadableStream({
  start(c) {
    c.close();
    return;
    c.close(); // want no-unreachable `c.close();`
  },
});

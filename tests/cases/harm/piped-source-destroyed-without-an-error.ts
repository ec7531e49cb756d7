import { PassThrough } from "node:stream";

const source = new PassThrough();
const out = new PassThrough();
source.pipe(out);
source.write("a");
setTimeout(() => source.destroy(), 20);

// The copy may end or fail when its source is cut off, but what came before must arrive.
let text = "";
try {
  for await (const chunk of out) text += String(chunk); // want no-unclosed-range `for await (const chunk of out)`
} catch (problem) {
  console.log(String(problem));
}
if (text !== "a") throw new Error(`got ${text}`);

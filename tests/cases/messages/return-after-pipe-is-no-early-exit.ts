import { PassThrough } from "node:stream";
import { render } from "./render.js";

export async function copy(name: string) {
  try {
    const source = await render(name);
    const out = new PassThrough(); // want no-unclosed-range `new PassThrough()`
    source.pipe(out);
    return out;
  } catch (error) {
    throw new Error(`cannot render ${name}`, { cause: error });
  }
}

import { drain } from "./cursors.js";

export async function text(source) {
  return drain(source);
}

export { text as json, text as buffer, text as arrayBuffer, text as blob } from "./stream-consumers.js";

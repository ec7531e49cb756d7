import { runPipeline } from "./node-streams.js";

export async function pipeline(...streams) {
  return runPipeline(...streams);
}

export const promises = { pipeline };

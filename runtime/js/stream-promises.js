import { runPipeline } from "./node-pipeline.js";

export async function pipeline(...streams) {
  return runPipeline(...streams);
}

export const promises = { pipeline };

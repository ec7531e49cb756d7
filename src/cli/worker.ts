import { parentPort, workerData } from "node:worker_threads";
import { type Assignment, work } from "./threads.js";

await work(workerData as Assignment, (delivery) => parentPort?.postMessage(delivery));

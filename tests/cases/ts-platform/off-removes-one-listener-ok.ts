import { EventEmitter } from "node:events";
import { PassThrough } from "node:stream";

const job = new EventEmitter();
const out = new PassThrough();
const finish = () => out.end();
job.on("done", finish);
job.on("done", finish);
job.off("done", finish); // Removes one of the two.
job.emit("done");
for await (const line of out) console.log(String(line));
console.log("end");

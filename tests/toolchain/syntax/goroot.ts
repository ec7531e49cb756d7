import { execFileSync } from "node:child_process";

export const GOROOT = execFileSync("go", ["env", "GOROOT"], { encoding: "utf8" }).trim();

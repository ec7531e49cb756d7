import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { satisfies } from "../../src/go/packages/configuration.js";
import { PLATFORMS } from "../../src/go/packages/platforms.js";
import { Source } from "../../src/go/packages/source.js";
import { GOROOT } from "./syntax/goroot.js";

const go = (args: string[], env = {}) =>
  execFileSync("go", args, { cwd: GOROOT, encoding: "utf8", env: { ...process.env, ...env } }).trim();

test("every port of Go is known", () => {
  const known = PLATFORMS.map(({ goos, goarch }) => `${goos}/${goarch}`);
  expect(known).toEqual(expect.arrayContaining(go(["tool", "dist", "list"]).split("\n")));
});

test.each(["linux/amd64", "windows/arm64", "android/arm", "illumos/amd64", "js/wasm", "plan9/386"])(
  "the files of a build for %s are those that the go command takes",
  (port) => {
    const [goos, goarch] = port.split("/");
    const configuration = { platform: { goos, goarch }, release: undefined, tags: ["gc", "netgo"] };
    const format = "{{.Dir}}\t{{join .GoFiles `,`}}";
    const env = { GOOS: goos, GOARCH: goarch, CGO_ENABLED: "0" };
    for (const row of go(["list", "-tags=netgo", "-f", format, "net", "os", "syscall", "time"], env).split("\n")) {
      const [folder, expected] = row.split("\t");
      const chosen = fs
        .readdirSync(folder)
        .filter((name) => name.endsWith(".go") && !name.endsWith("_test.go"))
        .filter((name) => {
          const source = new Source(path.join(folder, name), fs.readFileSync(path.join(folder, name), "utf8"));
          return satisfies(configuration, source.constraint);
        });
      expect(chosen.sort()).toEqual(expected.split(",").sort());
    }
  },
);

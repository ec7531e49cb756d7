/** What the go command knows of operating systems and processors. `npm run test:go` compares it with the real one. */

export interface Platform {
  readonly goos: string;
  readonly goarch: string;
}

/** The most used come first, since a file is checked for the first platform that builds it. */
const PORTS = {
  linux: "amd64 arm64 386 arm loong64 mips mips64 mips64le mipsle ppc64 ppc64le riscv64 s390x",
  darwin: "arm64 amd64",
  windows: "amd64 arm64 386",
  freebsd: "amd64 arm64 386 arm",
  netbsd: "amd64 arm64 386 arm",
  openbsd: "amd64 arm64 386 arm ppc64 riscv64",
  dragonfly: "amd64",
  solaris: "amd64",
  illumos: "amd64",
  aix: "ppc64",
  android: "arm64 amd64 386 arm",
  ios: "arm64 amd64",
  js: "wasm",
  wasip1: "wasm",
  plan9: "amd64 386 arm",
  zos: "s390x",
};

export const PLATFORMS: readonly Platform[] = Object.entries(PORTS).flatMap(([goos, list]) =>
  list.split(" ").map((goarch) => ({ goos, goarch })),
);

/** These two include names that are reserved but have no port. */
export const SYSTEMS: ReadonlySet<string> = new Set([...Object.keys(PORTS), "hurd", "nacl"]);
export const ARCHITECTURES: ReadonlySet<string> = new Set([
  ...PLATFORMS.map(({ goarch }) => goarch),
  ..."amd64p32 armbe arm64be mips64p32 mips64p32le ppc riscv s390 sparc sparc64".split(" "),
]);

const NOT_UNIX = ["js", "plan9", "wasip1", "windows", "zos"];

/** The systems that also build the files of another. */
const PARENTS: Readonly<Record<string, string>> = { android: "linux", illumos: "solaris", ios: "darwin" };

export function isPlatformTag(tag: string): boolean {
  return tag === "unix" || SYSTEMS.has(tag) || ARCHITECTURES.has(tag);
}

export function hasTag({ goos, goarch }: Platform, tag: string): boolean {
  return tag === "unix" ? !NOT_UNIX.includes(goos) : tag === goos || tag === goarch || tag === PARENTS[goos];
}

/**
 * What the Go front end guesses from a name alone, because the code behind the name cannot be seen. What it knows of the
 * standard library by qualified name is in `runtime/go` and `lower/unseen.ts`.
 */
export const GUESSES = {
  /** A function or method that ends the process or the test, as `logger.Fatalf` does. */
  fatal: /^(?:(?:Fatal|Panic)(?:f|ln|w)?|FailNow)$/,
  /** The same, by import path and name: `klog.Exitf`. */
  fatalInPackage: /[gk]log(?:\/v\d+)?\.Exit|testify.*\.Fail\w*$/,
  /** With a literal text first, as in `logger.Infof("started %v", job)`, it only prints what it is given. */
  logs: /^(?:Trace|Debug|Info|Notice|Warn|Warning|Error|Print|Log)(?:f|ln)$/,

  // The locks, wait groups and atomics of other packages must still order things, or what they guard would look racy.
  locks: /^R?(?:Lock|Unlock)$/,
  waits: /^(?:Wait|Await|Eventually|Poll)/,
  arbitrates: /^(?:CompareAnd|LoadOr|LoadAnd|Try[A-Z]|(?:CAS|Swap|Load|Add|Inc|Dec|Fire|HasFired|IsSet)$)/,

  /** A method with no arguments that gives the same context each time, as `request.Context()` does. */
  givesContext: /^Context$/,
  /** A method whose result is received from, and so behaves as a context's done channel. */
  givesDoneChannel: /^Done$/,

  /** A member of another package that is an error and never nil. */
  sentinelError: /^(?:Err[A-Z]|EOF$)/,
  /** By import path and name, a function that gives a new error and never nil. */
  makesError: /errors\.(?:New|Errorf)$|(?:^fmt|\/status)\.Errorf?$/,
  /** A variable or field of unknown type that holds an error. That a call fails is ordinary, unlike other conditions. */
  holdsError: /err(?:or)?\d*$|^e$/i,
} as const;

/** A package is named as its path suggests: `go-yaml/v3` and `yaml.v3` are `yaml`. */
export function guessPackageName(importPath: string): string {
  const unversioned = importPath.replace(/[/.]v\d+$/, "");
  return unversioned.slice(unversioned.lastIndexOf("/") + 1).replace(/^go-|[-.]go$/g, "");
}

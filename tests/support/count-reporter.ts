import type { Reporter, TestModule } from "vitest/node";

/** Ends a run with one plain line, for whatever reads a CI log. An error outside any test counts as a failure. */
export default class CountReporter implements Reporter {
  onTestRunEnd(modules: readonly TestModule[], unhandledErrors: readonly unknown[]) {
    const count = (state: "passed" | "failed") =>
      modules.flatMap(({ children }) => [...children.allTests(state)]).length;
    const suites = modules.flatMap((module) => [module, ...module.children.allSuites()]);
    const otherFailures = suites.filter((suite) => suite.errors().length > 0).length + unhandledErrors.length;
    console.log(`${count("passed")} passed, ${count("failed") + otherFailures} failed`);
  }
}

import type { Outcome } from "./batch.js";
import { formatReport } from "./formats/index.js";
import type { Options } from "./options.js";
import { tell, writeListing, writeReport } from "./output.js";
import { joinPatches, paintPatch } from "./patch.js";
import { type Result, sum, withMessages } from "./result.js";
import { counted, displayPath } from "./text.js";

/** Writes the report, the patch or the model, and says whether the code is at fault. */
export async function present(
  options: Options,
  outcomes: readonly Outcome[],
  results: readonly Result[],
  failures: readonly string[],
): Promise<boolean> {
  const repairs = sum(outcomes, (outcome) => outcome.repairs);
  const errors = sum(results, (result) => result.errorCount);
  const broken = results.filter(({ fatalErrorCount }) => fatalErrorCount > 0);
  switch (options.action) {
    case "model": {
      const listings = outcomes.map(({ listing }) => listing).filter(Boolean);
      writeListing(listings.join("\n"), options.outputFile);
      if (broken.length > 0) process.stderr.write(await formatReport(options, broken, failures));
      else if (listings.length === 0) tell("there is no model, since this code has no channel");
      return broken.length > 0;
    }
    case "diff": {
      const patches = outcomes.flatMap((outcome) => outcome.patches);
      writeListing(joinPatches(patches, tell), options.outputFile, paintPatch);
      if (errors > 0) tell(`${counted(errors, "error")} would remain; run without --diff to see`);
      return hasTooManyWarnings(options, results) || repairs > 0 || errors > 0;
    }
    default: {
      const shown = options.quiet ? results.map(withoutWarnings) : results;
      writeReport(await formatReport(options, shown, failures), options.outputFile);
      if (repairs > 0) tell(`applied ${counted(repairs, "suggestion")}`);
      tellHowToExclude(broken);
      return hasTooManyWarnings(options, results) || errors > 0;
    }
  }
}

function withoutWarnings(result: Result): Result {
  const errors = result.messages.filter(({ severity }) => severity === 2);
  return withMessages(result, errors);
}

/** Says so too, since a report with no errors does not explain a failure. */
function hasTooManyWarnings({ maxWarnings }: Options, results: readonly Result[]): boolean {
  const warnings = sum(results, (result) => result.warningCount);
  if (warnings > maxWarnings) tell(`${counted(warnings, "warning")}, and --max-warnings allows ${String(maxWarnings)}`);
  return warnings > maxWarnings;
}

function tellHowToExclude(broken: readonly Result[]): void {
  const [first] = broken;
  if (!first) return;
  tell(
    `${counted(broken.length, "file")} could not be parsed, and so went unchecked; to leave one out, pass ` +
      `--exclude ${displayPath(first.filePath)} or list it under "exclude" in chanlint.config.json`,
  );
}

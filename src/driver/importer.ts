import type { Analysis, Finding, Party, Reading } from "../model/finding.js";
import type { Site } from "../model/place.js";

/**
 * A fault that shows in an imported file, with a stream of the importer's, is reported in the importer: at the call that
 * led there, or else where the stream was made.
 */
export function seenFrom<Result extends Analysis>(path: string, analysis: Result): Result {
  const move = (finding: Finding): Finding => {
    const siteOf = ({ site, calls, spawn }: Party): Site | undefined =>
      [site, ...calls.toReversed(), spawn, finding.channel.made].find((each) => each?.file.path === path);
    const moved = (reading: Reading): Reading => ({
      ...reading,
      at: { ...reading.at, site: siteOf(reading.at) ?? reading.at.site },
    });
    if (finding.readings.every(({ at }) => at.site.file.path === path)) return finding;
    const [first, ...others] = finding.readings;
    return { ...finding, readings: [moved(first), ...others.map(moved)] };
  };
  return { ...analysis, findings: analysis.findings.map(move) };
}

/** Whether all who take part are in the file. A repair could not be sure of what the others do. */
export function staysIn(path: string, { readings, channel }: Finding): boolean {
  const { senders, receivers, closers } = channel;
  const parties = [
    ...readings.flatMap(({ at, other }) => (other ? [at, other] : at)),
    ...senders,
    ...receivers,
    ...closers,
  ];
  return parties.every(({ routine: { place } }) => place.file.builtin === true || place.file.path === path);
}

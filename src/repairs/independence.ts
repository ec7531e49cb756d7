import type { Finding } from "../model/finding.js";
import { type Place, placeKey } from "../model/place.js";

/** The `make` of a finding's channel, and the functions that take part in its run. Its repairs edit these. */
export function placesOf({ channel: { made, senders, receivers, closers }, readings }: Finding): Place[] {
  const parties = [...readings.flatMap(({ at, other }) => [at, other ?? at]), ...senders, ...receivers, ...closers];
  return [
    ...(made ? [made] : []),
    ...parties.flatMap(({ routine, spawn }) => (spawn ? [routine.place, spawn] : [routine.place])),
  ];
}

/** Findings with no channel and no function in common, whose repairs therefore cannot interfere. */
export class IndependentFindings {
  private readonly taken = new Set<string>();

  admits(finding: Finding): boolean {
    return !placesOf(finding).some((place) => this.taken.has(placeKey(place)));
  }

  add(finding: Finding): void {
    for (const place of placesOf(finding)) this.taken.add(placeKey(place));
  }
}

import type { Facts } from "../facts/index.js";
import type { Inferred } from "../model/finding.js";
import { findAbandonedSends } from "./abandoned-send.js";
import { type ChannelCheck, findingOf, type Intent } from "./inference.js";
import { findUnansweredRequests } from "./unanswered-request.js";
import { findFailedConsumers } from "./failed-consumer.js";
import { findSendsUnderLock } from "./send-under-lock.js";
import { findLateSends } from "./late-send.js";
import { findLostWakeUps } from "./lost-wake-up.js";
import { findWorkersFeedingThemselves } from "./own-queue.js";
import { findRepeatedCloses } from "./repeated-close.js";
import { findSkippedCloses } from "./skipped-close.js";
import { findStoppedTickers } from "./stopped-ticker.js";

const CHECKS: readonly ChannelCheck[] = [
  findAbandonedSends,
  findFailedConsumers,
  findUnansweredRequests,
  findLateSends,
  findSendsUnderLock,
  findLostWakeUps,
  findRepeatedCloses,
  findSkippedCloses,
  findStoppedTickers,
  findWorkersFeedingThemselves,
];

/** The faults that follow from who does what with each channel, in code that no run may get through. */
export function inferredFindings(facts: Facts, intent: Intent): Inferred[] {
  return facts.channels.all
    .filter(({ kind, site }) => kind !== "nil" && !site.file.imported)
    .flatMap((channel) =>
      CHECKS.flatMap((check) => check(channel, facts, intent)).map((each) => findingOf(facts, channel, each)),
    )
    .filter(({ readings: [{ at }] }) => !at.site.file.imported);
}

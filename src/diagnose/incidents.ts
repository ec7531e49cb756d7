import type { Reading } from "../model/finding.js";
import { placeKey } from "../model/place.js";
import type { CutOff, Fault, Incident, Misread } from "../explore/machine/trace.js";
import { eventsOn, keyOf, RECEIVING, type Defect } from "./defect.js";

export function defectOf(incident: Incident): Defect {
  if (incident.kind === "fault") return defectOfFault(incident);
  return incident.kind === "cut-off" ? defectOfCutOff(incident) : defectOfMisread(incident);
}

function defectOfFault(fault: Fault): Defect {
  const { at, taskName, channel, closer, ending, trace } = fault;
  const isSend = fault.operation === "send";
  const general: Reading = {
    kind: isSend ? "send-after-close" : "double-close",
    cause: channel ? ending : "nil-channel",
    at,
    other: closer,
  };
  const specific: Reading | undefined =
    isSend && closer && isClosedByReceiver(fault)
      ? { kind: "receiver-close", cause: ending, at: closer, other: at }
      : undefined;
  const reading = specific ?? general;
  const attempt = isSend
    ? ({ party: at, taskName, action: "sends too late", role: "sends" } as const)
    : ({ party: at, taskName, action: channel ? "closes again" : "closes nil", role: "closes" } as const);
  return {
    key: keyOf(reading),
    reading,
    fallback: specific && general,
    isInevitable: fault.isInevitable,
    origin: closer && ending === "close" ? placeKey(closer.site) : undefined,
    channel,
    operation: reading.at.site,
    trace,
    outcome: [attempt],
  };
}

function isClosedByReceiver({ at, closer, channel, ending, trace }: Fault): boolean {
  if (ending !== "close" || closer?.task === at.task) return false;
  const actions = eventsOn(trace, channel).flatMap(({ party, action }) => (party.task === closer?.task ? action : []));
  return actions.some((action) => RECEIVING.includes(action)) && !actions.includes("sends");
}

function defectOfMisread({ kind: cause, at, taskName, channel, closer, trace }: Misread): Defect {
  const reading: Reading = { kind: "unchecked-receive", cause, at, other: closer };
  const action = cause === "spins" ? "spins on it" : "gets no value";
  const outcome = [{ party: at, taskName, action, role: "receives" } as const];
  return { key: keyOf(reading), reading, channel, operation: at.site, trace, outcome };
}

function defectOfCutOff({ work, trace }: CutOff): Defect {
  const at = { ...work, site: work.spawn ?? work.site };
  const reading: Reading = { kind: "unjoined-goroutine", cause: "cut-off", at, other: work };
  const outcome = [{ party: work, taskName: work.routine.name ?? "anonymous", action: "may be cut off" }];
  return { key: keyOf(reading), reading, channel: undefined, operation: at.site, trace, outcome };
}

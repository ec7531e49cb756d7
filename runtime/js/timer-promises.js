import { kindOf, select, sleep } from "./intrinsics.js";
import { abortError } from "./outside.js";
import { gateOf, startAsync } from "./promises.js";
import { abortGateOf } from "./signals.js";

export async function setTimeout(delay = 0, value = undefined, options = {}) {
  const { signal } = options;
  if (kindOf(signal) === "constant") {
    sleep(delay);
  } else if (select([abortGateOf(signal), gateOf(startAsync(() => sleep(delay)))]).index === 0) {
    throw abortError();
  }
  return value;
}

export async function setImmediate(value) {
  sleep(0);
  return value;
}

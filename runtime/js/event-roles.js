import { kindOf } from "./intrinsics.js";

/** What an event's name says about when it fires. Anything else is data, which may come again and again. */
export function roleOf(name) {
  if (kindOf(name) !== "constant") return "data";
  switch (name) {
    case "end":
    case "finish":
    case "done":
    case "complete":
    case "completed":
    case "exit":
      return "end";
    case "error":
    case "failed":
      return "error";
    case "close":
    case "closed":
    case "disconnect":
      return "close";
    case "abort":
    case "aborted":
      return "abort";
    case "open":
    case "connect":
    case "ready":
    case "response":
    case "load":
    case "timeout":
      return "start";
    default:
      return "data";
  }
}

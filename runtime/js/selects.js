// A select over a list of cases that is known only when the program runs.
import { isChannel, send } from "./channels.js";
import { append, escape, internalChannel, isClosed, kindOf, lengthOf, select, sleep } from "./intrinsics.js";

const MOST_RECEIVES = 4;
const MOST_SENDS = 2;

/**
 * A case is `{ from }`, `{ to, value }` or `{ gate }`. Gives `{ index, done, value }`, with index -1 when a poll finds
 * nothing ready, or `undefined` when the cases are beyond the model.
 * @returns {import("./intrinsics.js").Value}
 */
export function choose(cases, isPoll, caller) {
  const [receives, sends] = [[], []];
  for (const index in cases) {
    const { from, to, value, gate } = cases[index];
    if (isChannel(to) && isClosed(to.$channel)) return { index, value: send(to, undefined, value, true) };
    if (isChannel(to)) append(sends, { index, channel: to.$channel, value });
    else if (gate || isChannel(from)) append(receives, { index, channel: gate || from.$channel });
    else append(receives, { index, channel: foreignChannel([from, to, value]) });
  }
  if (caller?.$gate) append(receives, { index: -1, channel: caller.$gate });
  if (kindOf(cases) !== "list" || lengthOf(receives) > MOST_RECEIVES || lengthOf(sends) > MOST_SENDS) {
    escape(cases);
    if (!isPoll) sleep();
    return undefined;
  }
  const idle = { index: -1, channel: internalChannel() };
  const [a = idle, b = idle, c = idle, d = idle] = receives;
  const unused = { channel: internalChannel() };
  const [e = unused, f = unused] = sends;
  const got = isPoll
    ? select([a.channel, b.channel, c.channel, d.channel, [e.channel, e.value], [f.channel, f.value]], {
        poll: true,
        late: "harmless",
      })
    : select([a.channel, b.channel, c.channel, d.channel, [e.channel, e.value], [f.channel, f.value]], {
        late: "harmless",
      });
  if (got.index < 0) return got;
  const { index } = [a, b, c, d, e, f][got.index];
  return got.index < MOST_RECEIVES ? { index, done: !got.ok, value: got.value } : { index, value: true };
}

function foreignChannel(operands) {
  const channel = internalChannel();
  escape([operands, channel]);
  return channel;
}

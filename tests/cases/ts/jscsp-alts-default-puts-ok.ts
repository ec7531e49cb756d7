import csp, { type AltResult } from "js-csp";

const frames = csp.chan<number>();
const quit = csp.chan<never>();

const camera = csp.go(function* () {
  for (let frame = 0; ; frame++) {
    const choice = (yield csp.alts([quit], { default: true })) as AltResult;
    if (choice.channel === csp.DEFAULT) {
      csp.offer(frames, frame);
      yield csp.timeout(1);
    } else {
      return "camera off";
    }
  }
});

csp.go(function* () {
  console.log("snapshot", yield csp.take(frames));
  yield csp.timeout(20);
  quit.close();
});

console.log(await new Promise((resolve) => { csp.takeAsync(camera, resolve); }));

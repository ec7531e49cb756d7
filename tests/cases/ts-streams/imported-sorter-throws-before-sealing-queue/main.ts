import { Tray, sortLetters } from "./post/tray.js";

const tray = new Tray<string>();
sortLetters(["Leeds", "", "York"], tray).catch((problem) => console.warn(String(problem)));

let count = 0;
for await (const town of tray) { // want no-unclosed-range `for await (const town of tray)`
  console.log(town);
  count++;
}
console.log(`${count} letters sorted`);

import { Repeater } from "@repeaterjs/repeater";

interface Departure {
  line: string;
  minutes: number;
}

function departureBoard(timetable: Departure[]): Repeater<string> {
  return new Repeater<string>(async (push, stop) => {
    for (const departure of timetable) {
      await push(`${departure.line} in ${String(departure.minutes)} min`);
    }
    stop();
  });
}

const board: string[] = [];
for await (const row of departureBoard([{ line: "U2", minutes: 3 }, { line: "S7", minutes: 9 }])) {
  board.push(row);
}
console.log(board);

import type { Edit, Repair } from "../../../model/repair.js";
import { tidy } from "../editing/tidy.js";
import type { FileScope } from "../../../go/types/index.js";
import type { OneWayParameter } from "../../../go/checks/directions.js";

/** `all` are the one-way parameters of the file, some of which may share the type of this one. */
export function narrow(
  scope: FileScope,
  parameter: OneWayParameter,
  all: readonly OneWayParameter[],
): Repair<"narrow">[] {
  const { field, chan } = parameter;
  const { text } = scope.file.source;
  const directions = field.names.map((name) => all.find((other) => other.name === name)?.direction);
  const element = text.slice(chan.start + "chan".length, chan.end).trimStart();
  const spell = (direction: OneWayParameter["direction"] | undefined): string =>
    `${direction === "recv" ? "<-" : ""}chan${direction === "send" ? "<-" : ""} ${element}`;

  // In `in, out chan T`, a name gets a type of its own when the next one needs another.
  const splits = field.names.flatMap(({ end }, index): Edit[] => {
    const sharesNext = index === directions.length - 1 || directions[index] === directions[index + 1];
    return sharesNext ? [] : [{ start: end, end, text: ` ${spell(directions[index])}` }];
  });
  const edits = tidy(scope, [...splits, { start: chan.start, end: chan.end, text: spell(directions.at(-1)) }]);
  return edits ? [{ id: "narrow", data: { type: spell(parameter.direction) }, edits }] : [];
}

import type { Label, SelectCase, Statement } from "../model/statement.js";

/** Done channels are often `chan bool`, or of a type from another package. Then only the name tells. */
const DONE_WORD =
  /^(?:done|quit|stop(?:ped|ping|per)?|clos(?:e|ed|er|ing)|cancel(?:l?ed)?|abort(?:ed)?|shutdown|exit|dying|kill|halt|terminated?)(?:c|ch|chan)?$/i;

function isNamedDone(subject = ""): boolean {
  const name = subject.slice(subject.lastIndexOf(".") + 1);
  const words = name.match(/[A-Z]?[a-z]+/g) ?? [];
  return words.some((word) => DONE_WORD.test(word));
}

/** Whether the statements end by leaving the routine or one of the loops. */
export function leaves(statements: readonly Statement[], loops: readonly Label[]): boolean {
  const last = statements.at(-1);
  switch (last?.kind) {
    case "return":
    case "goto":
    case "exit":
      return true;
    case "break":
      return loops.includes(last.label);
    case "if":
      return leaves(last.then, loops) && leaves(last.otherwise, loops);
    case "block":
      return leaves(last.body, loops);
    default:
      return false;
  }
}

/** Whether the case is how its task learns that it should give up. `loops` are those around the select. */
export function isDoneCase({ operation, body }: SelectCase, loops: readonly Label[]): boolean {
  if (operation.kind !== "receive" || operation.value) return false;
  const named = isNamedDone(operation.site.subject);
  if (leaves(body, loops)) return named || operation.signal === true;
  // Outside a loop there is nothing to leave: skipping the other cases is giving up.
  return named && loops.length === 0;
}

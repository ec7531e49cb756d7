import type { Kit } from "./generate.js";

/**
 * Bodies of `compute(input, log)`, which end with the answer in `total`. A shape throws the same dice whichever slip it
 * makes.
 */
export const SHAPES: Record<string, (kit: Kit) => string> = {
  producerThatLeaves(kit) {
    const { setUp, value, after } = kit.operand();
    const [skips, forgets] = [kit.slip(), kit.slip()];
    return `${setUp}
      const stream = new ReadableStream<number>({
        async start(controller) {
          for (let turn = 0; turn < 3; turn++) {
            await pause(1);
            if (${kit.rarely()}) {
              ${kit.effect()}
              ${skips || forgets ? "" : "controller.close();"}
              return;
            }
            controller.enqueue(${value});
            ${after}
          }
          ${forgets ? "" : "controller.close();"}
          ${kit.effect()}
        },
      });
      ${kit.sum("stream")}`;
  },

  producerThatFails(kit) {
    const [swallows, closesAnyway] = [kit.slip(), kit.slip()];
    return `const stream = new ReadableStream<number>({
        async start(controller) {
          try {
            await pause(1);
            ${kit.failure()}
            controller.enqueue(input);
            ${kit.effect()}
            ${closesAnyway ? "" : "controller.close();"}
          } catch (error) {
            log.push(error instanceof Error ? 1 : 2);
            ${swallows ? "" : "controller.error(error);"}
          }${closesAnyway ? " finally {\ncontroller.close();\n}" : ""}
        },
      });
      ${kit.sum("stream")}`;
  },

  producerThatRetries(kit) {
    const forgets = kit.slip();
    return `const stream = new ReadableStream<number>({
        async start(controller) {
          for (let turn = 0; turn < 3; turn++) {
            try {
              await pause(1);
              check(input, turn);
              controller.enqueue(turn + ${kit.dice.between(1, 9)});
            } catch {
              log.push(turn);
            }
          }
          ${forgets ? "" : "controller.close();"}
        },
      });
      ${kit.sum("stream")}`;
  },

  taskForEachItem(kit) {
    const hurries = kit.slip();
    const task = "async (item) => {\nawait pause(item);\ncontroller.enqueue(item);\n}";
    return `${kit.items()}
      const stream = new ReadableStream<number>({
        ${hurries ? "" : "async "}start(controller) {
          ${hurries ? `items.forEach(${task});` : `await Promise.all([...items].map(${task}));`}
          ${kit.effect()}
          controller.close();
        },
      });
      ${kit.sum("stream")}`;
  },

  writeBeforeRead(kit) {
    const { setUp, value, after } = kit.operand();
    const room = kit.slip() ? kit.dice.between(0, 2) : 9 + kit.dice.between(0, 2);
    const [counts, isNarrowed] = [kit.dice.chance(40), kit.dice.chance(30)];
    return `${setUp}
      ${isNarrowed ? "const options: { bonus?: number } = { bonus: input };\nif (options.bonus === undefined) return -1;" : ""}
      const { readable, writable } = new TransformStream<number, number>(undefined, undefined, { highWaterMark: ${room} });
      const writer = writable.getWriter();
      ${counts ? "let written = 0;" : ""}
      for (let turn = 0; turn < input; turn++) {
        await writer.write(${value}${isNarrowed ? " + options.bonus" : ""});
        ${counts ? "written++;" : ""}
      }
      await writer.close();
      ${kit.dice.chance(50) ? after : ""}
      ${counts ? "total += written * 100;" : ""}
      ${kit.sum("readable")}`;
  },

  closeTooSoon(kit) {
    const { setUp, value, after } = kit.operand();
    const isEarly = kit.slip();
    const late = `if (input > ${kit.dice.between(0, 2)}) controller.enqueue(${value});`;
    const between = kit.effect();
    return `${setUp}
      const stream = new ReadableStream<number>({
        start(controller) {
          controller.enqueue(${value});
          ${after}
          ${isEarly ? `controller.close();\n${between}\n${late}` : `${between}\n${late}\ncontroller.close();`}
        },
      });
      ${kit.sum("stream")}`;
  },

  closeInBranchAndAfter(kit) {
    const goesOn = kit.slip();
    const [isInLoop, work] = [kit.dice.chance(50), kit.effect()];
    const branch = `if (${kit.rarely()}) {\ncontroller.close();\n${goesOn ? "" : `${work}\nreturn;`}\n}`;
    return `const stream = new ReadableStream<number>({
        async start(controller) {
          await pause(1);
          ${isInLoop ? `for (let turn = 1; turn < 3; turn++) {\n${branch}\ncontroller.enqueue(turn);\n}` : branch}
          ${work}
          controller.close();
        },
      });
      ${kit.sum("stream")}`;
  },

  timerAfterCancel(kit) {
    const { setUp, value, after } = kit.operand();
    const forgets = kit.slip();
    const isKept = kit.dice.chance(50);
    return `${setUp}
      ${forgets ? "" : "let timer: ReturnType<typeof setInterval> | undefined;"}
      let sent = 0;
      const stream = new ReadableStream<number>({
        start(controller) {
          ${forgets ? "const " : ""}timer = setInterval(() => {
            controller.enqueue(${value});
            ${after}
            if (++sent === 3) {
              ${isKept ? "clearInterval(timer);\ncontroller.close();" : "controller.close();\nclearInterval(timer);"}
            }
          }, 5);
        },
        ${forgets ? "" : "cancel() {\nclearInterval(timer);\n},"}
      });
      for await (const value of stream) {
        total += value;
        ${kit.effect()}
        if (sent > input) break;
      }`;
  },

  nodeProducer(kit) {
    const [skips, forgets] = [kit.slip(), kit.slip()];
    return `${kit.items()}
      const out = new PassThrough({ objectMode: true });
      async function produce(): Promise<void> {
        for (const item of items) {
          await pause(1);
          out.write(item);
        }
        if (${kit.rarely()}) {
          ${skips || forgets ? "" : "out.end();"}
          return;
        }
        ${kit.effect()}
        ${forgets ? "" : "out.end();"}
      }
      void produce();
      ${kit.sum("out")}`;
  },

  firstAnswer(kit) {
    const room = kit.slip() ? "" : "9";
    const [setUp, head] = kit.dice.pick([
      [kit.items(), "for (const item of items) {"],
      [`const count = input ${kit.dice.pick(["- 1", "/ 2", "+ 0"])};`, "for (let item = 0; item < count; item++) {"],
    ]);
    return `${setUp}
      const answers = new Chan<number>(${room});
      const tasks: Promise<void>[] = [];
      ${head}
        tasks.push(answers.send(item));
        ${kit.effect()}
      }
      if (tasks.length > 0) total = (await answers.recv()).value ?? -1;
      await Promise.all(tasks);`;
  },

  partnerStartsLate(kit) {
    const { setUp, value, after } = kit.operand();
    const room = kit.slip() ? "" : "1";
    return `${setUp}
      const values = new Chan<number>(${room});
      async function take(scale: number): Promise<void> {
        total = ((await values.recv()).value ?? 0) * scale;
      }
      await values.send(input + 1);
      ${after}
      ${kit.effect()}
      ${kit.dice.chance(30) ? `if (${kit.rarely()}) return -1;` : ""}
      await take(${value});`;
  },
};

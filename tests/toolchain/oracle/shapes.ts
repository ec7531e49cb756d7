import type { Kit } from "./computing.js";

/**
 * Bodies of `compute(input int, log *journal) (int, error)`, which end with the answer in `total`. Without a slip each
 * gives one answer for each input, under every schedule. A shape throws the same dice whichever slip it makes.
 */
export const SHAPES: Record<string, (kit: Kit) => string> = {
  fanIn(kit) {
    const { setUp, value, after } = kit.operand();
    const [neverCloses, waitsFirst] = [kit.slip(), kit.slip()];
    const send = kit.declare(
      "send",
      `v ${kit.type}, out chan<- ${kit.type}${neverCloses ? "" : ", wg *sync.WaitGroup"}`,
      `${neverCloses ? "" : "defer wg.Done()"}\nout <- v`,
    );
    const closing = waitsFirst ? "wg.Wait()\nclose(out)" : "go func() {\nwg.Wait()\nclose(out)\n}()";
    return `${kit.count()}
      ${setUp}
      ${kit.maybeReturn()}
      out := make(chan ${kit.type})
      ${neverCloses ? "" : "var wg sync.WaitGroup"}
      ${kit.turns()}
        ${neverCloses ? `go ${send}(${value}, out)` : `wg.Add(1)\ngo ${send}(${value}, out, &wg)`}
        ${after}
        ${kit.effect()}
      }
      ${neverCloses ? "" : closing}
      ${kit.effect()}
      ${kit.sum("out")}`;
  },

  tallyAfterWait(kit) {
    const isCramped = kit.slip();
    const use = kit.dice.pick(["total += int(v) * scale", "total += int(v)"]);
    const tooLittle = kit.dice.between(0, 2);
    return `out := make(chan ${kit.type}, ${isCramped ? tooLittle : 3})
      scale := 1
      var wg sync.WaitGroup
      wg.Add(1)
      go func() {
        defer wg.Done()
        for i := range input {
          out <- ${kit.type}(i + 1)
        }
        scale = 10
      }()
      wg.Wait()
      close(out)
      ${kit.effect()}
      for v := range out {
        ${use}
      }
      total += scale`;
  },

  recursiveProducer(kit) {
    const { setUp, value, after } = kit.operand();
    const forgets = kit.slip();
    kit.declarations.push(
      `func walk(depth int, v ${kit.type}, out chan ${kit.type}) {\nif depth > 0 {\nout <- v\nwalk(depth-1, v+1, out)\n}\n}`,
    );
    return `${setUp}
      out := make(chan ${kit.type})
      ${forgets ? `go walk(input, ${value}, out)` : `go func(v ${kit.type}) {\ndefer close(out)\nwalk(input, v, out)\n}(${value})`}
      ${after}
      ${kit.effect()}
      ${kit.sum("out")}`;
  },

  producerThatFails(kit) {
    const [skips, forgets] = [kit.slip(), kit.slip()];
    const exit = kit.earlyReturn("", skips || forgets ? "" : "close(out)");
    const loop = (inside: string) => `for i := range 3 {\nout <- ${kit.type}(i + input)\n${inside}\n}`;
    const body = kit.dice.chance(50) ? `${exit}\n${loop("")}` : loop(exit);
    const last = kit.dice.pick(["return nil", "return check(input, 3)"]);
    const produce = kit.declare(
      "produce",
      `input int, out chan<- ${kit.type}`,
      `${body}\n${forgets ? "" : "close(out)"}\n${last}`,
      "error",
    );
    return `out, failed := make(chan ${kit.type}), make(chan error, 1)
      go func() {
        failed <- ${produce}(input, out)
      }()
      ${kit.sum("out")}
      ${kit.effect()}
      if err := <-failed; err != nil {
        return total, err
      }`;
  },

  feedWorker(kit) {
    const { setUp, value, after } = kit.operand();
    const exit = kit.earlyReturn("0, ", kit.slip() ? "" : "close(jobs)");
    const isDeferred = kit.dice.chance(30);
    return `${kit.count()}
      ${setUp}
      jobs := make(chan ${kit.type}, ${kit.dice.between(0, 2)})
      var wg sync.WaitGroup
      wg.Add(1)
      go func() {
        defer wg.Done()
        ${kit.sum("jobs")}
      }()
      ${isDeferred ? "defer wg.Wait()" : ""}
      ${exit}
      ${kit.turns()}
        jobs <- ${value}
        ${after}
      }
      close(jobs)
      ${kit.effect()}
      wg.Wait()`;
  },

  firstAnswer(kit) {
    const room = kit.slip() ? "" : ", 40";
    const isNested = kit.dice.chance(40);
    return `${kit.count(true)}
      ${isNested ? `var copies ${kit.dice.pick(["uint8", "int32", "int"])} = 2` : ""}
      answers := make(chan ${kit.type}${room})
      ${kit.dice.pick(["for range n {", "for i := range n {\n_ = i"])}
        ${isNested ? "for range copies {" : ""}
        go func() {
          answers <- 7
        }()
        ${isNested ? "}" : ""}
        ${kit.effect()}
      }
      if n > 0 {
        total = int(<-answers)
      }`;
  },

  generator(kit) {
    const ignores = kit.slip();
    const head = kit.dice.pick(["for v := from; ; v++ {", "for v := from; v < from+3; v++ {"]);
    const usesContext = kit.dice.chance(40);
    const send = ignores
      ? "out <- v"
      : `select {\ncase out <- v:\ncase <-${usesContext ? "ctx.Done()" : "stop"}:\nreturn\n}`;
    const [parameter, argument, stopping] = usesContext
      ? ["ctx context.Context, ", "ctx, ", "ctx, cancel := context.WithCancel(context.Background())\ndefer cancel()"]
      : ignores
        ? ["", "", ""]
        : ["stop chan struct{}, ", "stop, ", "stop := make(chan struct{})\ndefer close(stop)"];
    kit.declarations.push(`func numbers(${parameter}from ${kit.type}) <-chan ${kit.type} {
      out := make(chan ${kit.type})
      go func() {
        defer close(out)
        ${head}
          ${send}
        }
      }()
      return out
    }`);
    const { setUp, value, after } = kit.operand();
    return `${setUp}
      ${stopping}
      taken := 0
      for v := range numbers(${argument}${value}) {
        total += int(v)
        ${after}
        ${kit.effect()}
        taken++
        if taken > input {
          ${kit.dice.pick(["break", "return total, nil"])}
        }
      }
      ${kit.effect()}`;
  },

  inStep(kit) {
    const isUnchecked = kit.slip();
    const recite = kit.declare(
      "recite",
      `count int, out chan<- ${kit.type}`,
      `defer close(out)\nfor i := range count {\nout <- ${kit.type}(i + 1)\n}`,
    );
    const leave = kit.dice.pick(["return -1, nil", 'return 0, errors.New("they differ")', "total = -1\nbreak"]);
    const [checked, unchecked] = kit.dice.pick([
      ["if w, ok := <-theirs; !ok || v != w {", "if v != <-theirs {"],
      ["w, ok := <-theirs\nif !ok || v != w {", "w := <-theirs\nif v != w {"],
    ]);
    return `ours, theirs := make(chan ${kit.type}, 3), make(chan ${kit.type}, 3)
      go ${recite}(2, ours)
      go ${recite}(input, theirs)
      for v := range ours {
        ${kit.effect()}
        ${isUnchecked ? unchecked : checked}
          ${leave}
        }
        total++
      }`;
  },

  readPastTheEnd(kit) {
    const isUnchecked = kit.slip();
    const effect = kit.effect();
    return `values := make(chan ${kit.type}, 3)
      go func() {
        defer close(values)
        for i := range min(input, 2) {
          values <- ${kit.type}(i + 5)
        }
      }()
      for range 3 {
        ${effect}
        ${isUnchecked ? "v := <-values" : "v, ok := <-values\nif !ok {\ncontinue\n}"}
        total += int(v)
      }
      ${kit.effect()}`;
  },

  stopTwice(kit) {
    const isUnguarded = kit.slip();
    const form = kit.dice.pick(["&server{quit: make(chan struct{})}", "server{quit: make(chan struct{})}"]);
    const isCopied = kit.dice.chance(25) && form.startsWith("server");
    kit.declarations.push(
      "type server struct {\nquit chan struct{}\nstops int\n}",
      `func (s *server) stop() {\n${isUnguarded ? "close(s.quit)" : "if s.stops == 0 {\nclose(s.quit)\n}"}\ns.stops++\n}`,
    );
    return `${isCopied ? `model := ${form}\ns := model` : `s := ${form}`}
      if input > ${kit.dice.between(0, 2)} {
        s.stop()
        ${kit.effect()}
      }
      ${kit.maybeReturn()}
      s.stop()
      <-s.quit
      total = s.stops`;
  },

  sendInDefault(kit) {
    const { setUp, value, after } = kit.operand();
    const isPlain = kit.slip();
    const hasPings = kit.dice.chance(50);
    const send = isPlain ? `values <- ${value}` : `select {\ncase values <- ${value}:\ncase <-quit:\nreturn\n}`;
    return `values, quit, pings := make(chan ${kit.type}), make(chan struct{}), make(chan int, 8)
      defer close(quit)
      go func() {
        ${setUp}
        for {
          select {
          case <-quit:
            return
          ${hasPings ? "case <-pings:" : ""}
          default:
            ${send}
            ${after}
          }
        }
      }()
      for range input {
        pings <- 1
        total = total*100 + int(<-values)
      }`;
  },

  sendBeforeStart(kit) {
    const { setUp, value, after } = kit.operand();
    const isUnbuffered = kit.slip();
    const [send, isCalled] = [
      kit.declare("put", `v ${kit.type}, out chan ${kit.type}`, "out <- v"),
      kit.dice.chance(50),
    ];
    return `${setUp}
      values, sums := make(chan ${kit.type}${isUnbuffered ? "" : ", 1"}), make(chan int)
      ${isCalled ? `${send}(${value}, values)` : `values <- ${value}`}
      ${after}
      ${kit.effect()}
      ${kit.maybeReturn()}
      go func() {
        sums <- int(<-values) + input
      }()
      total = <-sums`;
  },

  closeTooSoon(kit) {
    const { setUp, value, after } = kit.operand();
    const isEarly = kit.slip();
    const finish = kit.dice.chance(50)
      ? "close(out)"
      : `${kit.declare("finish", `out chan ${kit.type}, log *journal`, "log.note(1)\nclose(out)")}(out, log)`;
    const late = `if input > ${kit.dice.between(0, 2)} {\nout <- ${value}\n}`;
    const between = `${kit.effect()}\n${kit.maybeReturn()}`;
    return `${setUp}
      out := make(chan ${kit.type}, 2)
      out <- ${value}
      ${after}
      ${isEarly ? `${finish}\n${between}\n${late}` : `${late}\n${finish}\n${between}`}
      ${kit.sum("out")}`;
  },

  stopUnderLock(kit) {
    const isHeld = kit.slip();
    const read = kit.dice.pick(["return 5", "return w.rounds"]);
    kit.declarations.push(
      "type worker struct {\nmu sync.Mutex\nrounds int\nquit, done chan struct{}\n}",
      "func (w *worker) loop() {\ndefer close(w.done)\n<-w.quit\nw.mu.Lock()\nw.rounds++\nw.mu.Unlock()\n}",
      `func (w *worker) stop(extra int) int {
        w.mu.Lock()
        ${isHeld ? "defer w.mu.Unlock()" : ""}
        w.rounds += extra
        close(w.quit)
        ${isHeld ? "" : "w.mu.Unlock()"}
        <-w.done
        ${read}
      }`,
    );
    return `w := &worker{quit: make(chan struct{}), done: make(chan struct{})}
      go w.loop()
      ${kit.effect()}
      total = w.stop(input)`;
  },
};

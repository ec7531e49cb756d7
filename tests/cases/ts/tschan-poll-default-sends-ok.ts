import { setTimeout as sleep } from "node:timers/promises";
import { Chan, Select, recv, send } from "ts-chan";

const tickets = new Chan<number>();
const done = new Chan<undefined>();

async function issueTickets(): Promise<void> {
  let serial = 1;
  const select = new Select([recv(done), send(tickets, () => serial++)]);
  for (;;) {
    switch (await select.wait()) {
      case 0:
        return;
      default:
        console.log("ticket taken");
    }
  }
}

const issuer = issueTickets();
console.log((await tickets.recv()).value, (await tickets.recv()).value);
await sleep(10);
done.close();
await issuer;
console.log("counter shut");

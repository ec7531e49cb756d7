import { Channel } from "queueable";

type OrderState = "placed" | "shipped" | "refunded";

function customerLabel(state: OrderState): string { // want no-missing-return `string`
  switch (state) {
    case "placed":
      return "We have your order";
    case "shipped":
      return "On its way";
  }
}

const updates = new Channel<OrderState>();

async function replay(states: OrderState[]): Promise<void> {
  for (const state of states) await updates.push(state);
  updates.close();
}

void replay(["placed", "shipped", "refunded"]);
for await (const state of updates) console.log(customerLabel(state).toUpperCase());

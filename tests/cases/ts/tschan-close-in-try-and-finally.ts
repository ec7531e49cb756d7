import { Chan } from "ts-chan";

const reminders = new Chan<string>(8);

async function schedule(patients: string[]): Promise<void> {
  try {
    for (const patient of patients) await reminders.send(`Reminder for ${patient}`);
    reminders.close();
  } finally {
    reminders.close(); // want no-double-close `reminders.close()`
  }
}

async function deliver(): Promise<void> {
  for await (const reminder of reminders) console.log(reminder);
}

await Promise.all([schedule(["Okafor", "Lindqvist"]), deliver()]);

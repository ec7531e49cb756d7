import { PassThrough } from "node:stream";

const reminders = new PassThrough({ objectMode: true });

function schedule(patients: string[]): void {
  try {
    for (const patient of patients) reminders.write(`Reminder for ${patient}`);
    reminders.end();
  } finally {
    reminders.end();
  }
}

schedule(["Okafor", "Lindqvist"]);
for await (const reminder of reminders) console.log(reminder);

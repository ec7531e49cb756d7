interface AuditTrail {
  entries: ReadableStream<string>;
}

function openAuditTrail(actions: string[]): AuditTrail {
  const { readable, writable } = new TransformStream<string, string>();
  const writer = writable.getWriter();
  for (const action of actions) {
    void writer.write(`audit: ${action}`);
  }
  return { entries: readable };
}

const trail = openAuditTrail(["login", "export", "logout"]);
let stored = 0;
for await (const entry of trail.entries) { // want no-unclosed-range `for await (const entry of trail.entries)`
  console.log(entry);
  stored += 1;
}
console.log("stored", stored);

interface Invoice {
  id: string;
  cents: number;
}

function finishSheet(sheet: ReadableStreamDefaultController<string>): void {
  sheet.enqueue("");
  sheet.close();
}

function invoiceRows(invoices: Invoice[]): ReadableStream<string> {
  return new ReadableStream<string>({
    start(controller) {
      controller.enqueue("id,cents");
      for (const invoice of invoices) {
        controller.enqueue([invoice.id, invoice.cents].join(","));
      }
      finishSheet(controller);
    },
  });
}

const rows: string[] = [];
for await (const row of invoiceRows([{ id: "A-1", cents: 1250 }, { id: "A-2", cents: 800 }])) {
  rows.push(row);
}
console.log(rows.join("\n"));

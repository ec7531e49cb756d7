/** Small programs for the tests of the command and the package. Each faulty one has exactly one finding. */

export const CLEAN_GO = `package main

func main() {}
`;

export const FAULTY_GO = `package main

import "fmt"

func produce(values chan int) {
	values <- 1
}

func main() {
	values := make(chan int)
	go produce(values)
	for value := range values {
		fmt.Println(value)
	}
}
`;
export const GO_FINDING = "12:15 no-unclosed-range";
export const REPAIRED_GO = FAULTY_GO.replace("\tvalues <- 1", "\tdefer close(values)\n\tvalues <- 1");

export const FAULTY_TS = `export function greet() {
  return new ReadableStream({
    start(controller) {
      controller.enqueue("hello");
      controller.close();
      controller.close();
    },
  });
}
`;
export const TS_FINDING = "6:7 no-double-close";
export const REPAIRED_TS = FAULTY_TS.replace("      controller.close();\n", "");

/** A package of two files, whose loop ends only if the producer closes. */
export const CONSUMER_GO = FAULTY_GO.replace(/func produce.*?\n}\n\n/s, "");
export const CONSUMER_FINDING = "8:15 no-unclosed-range";
export const CLOSING_PRODUCER_GO = `package main

func produce(values chan int) {
	defer close(values)
	values <- 1
}
`;
export const FAULTY_PRODUCER_GO = CLOSING_PRODUCER_GO.replace("\tdefer close(values)\n", "");

/** Only the strict preset has anything to say about this. */
export const UNDIRECTED_GO = `package relay

func send(out chan int) {
	out <- 1
}
`;

export const BROKEN_GO = `package main

func main() {
	x := := 1
}
`;

export function weight(size?: "small" | "large"): number { // want no-missing-return `number`
  switch (size) {
    case "small":
      return 1;
    case "large":
      return 2;
  }
}
console.log(weight());

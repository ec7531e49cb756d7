export function weight(size: "small" | "large" = "small"): number {
  switch (size) {
    case "small":
      return 1;
    case "large":
      return 2;
  }
}
console.log(weight());

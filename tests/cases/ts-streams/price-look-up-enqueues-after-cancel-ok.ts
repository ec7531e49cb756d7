export function priceTags(lookUp: (item: string) => Promise<number>): TransformStream<string, string> {
  const lookUps: Promise<void>[] = [];
  return new TransformStream<string, string>({
    transform(item, controller) {
      controller.enqueue(item);
      const offer = (tag: string) => {
        try {
          controller.enqueue(tag);
        } catch {
          // The consumer has left.
        }
      };
      const lookedUp = lookUp(item).then(
        (price) => offer(`${item}: ${price}`),
        () => offer(`${item}: no price`),
      );
      lookUps.push(lookedUp);
    },
    async flush() {
      await Promise.all(lookUps);
    },
  });
}

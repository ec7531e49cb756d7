export function priceTags(lookUp: (item: string) => Promise<number>): TransformStream<string, string> {
  const lookUps: Promise<void>[] = [];
  return new TransformStream<string, string>({
    transform(item, controller) {
      controller.enqueue(item);
      const lookedUp = lookUp(item).then(
        (price) => controller.enqueue(`${item}: ${price}`), // want no-send-after-close `controller.enqueue(`${item}: ${price}`)`
        () => controller.enqueue(`${item}: no price`),
      );
      lookUps.push(lookedUp);
    },
    async flush() {
      await Promise.all(lookUps);
    },
  });
}

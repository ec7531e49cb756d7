type Cook = (announce: (dish: string) => void) => Promise<void>;

export function serveCourses(cook: Cook): ReadableStream<string> {
  let hatch!: ReadableStreamDefaultController<string>;
  let hasLeft = false;
  const courses = new ReadableStream<string>({
    start(controller) {
      hatch = controller;
    },
    cancel() {
      hasLeft = true;
    },
  });
  cook((dish) => {
    if (!hasLeft) hatch.enqueue(dish);
  }).then(
    () => {
      if (!hasLeft) hatch.close();
    },
    (problem) => hatch.error(problem),
  );
  return courses;
}

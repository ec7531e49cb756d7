type Cook = (announce: (dish: string) => void) => Promise<void>;

export function serveCourses(cook: Cook): ReadableStream<string> {
  let hatch!: ReadableStreamDefaultController<string>;
  let hasLeft = false;
  const courses = new ReadableStream<string>({ // want no-unclosed-range `new ReadableStream<string>({`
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
    (problem) => console.warn("the kitchen stopped", problem),
  );
  return courses;
}

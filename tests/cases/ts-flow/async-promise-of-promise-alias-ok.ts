type Task = Promise<void>;
export async function f(x: number): Promise<Task> {
  console.log(x);
}

/**
 * What an analysis reads from the disk, which `chanlint --cache` must know. Code that looks at a user's file or folder
 * calls `noteInput` first, and does so even when it then answers from its own memory.
 */

export interface Input {
  /**
   * - `file`: the content of a file, or that there is none.
   * - `entry`: whether the path is a file or a folder, and where its links lead.
   * - `package`: the names and contents of a folder's Go files. `import`: the same, without its tests.
   */
  readonly kind: "file" | "entry" | "package" | "import";
  readonly path: string;
}

type Listener = (input: Input) => void;

let listener: Listener | undefined;

export function noteInput(kind: Input["kind"], path: string): void {
  listener?.({ kind, path });
}

export async function watchInputs<Result>(onInput: Listener, run: () => Promise<Result>): Promise<Result> {
  listener = onInput;
  try {
    return await run();
  } finally {
    listener = undefined;
  }
}

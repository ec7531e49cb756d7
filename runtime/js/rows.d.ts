/** The module that is made from a row of the library table. Its methods are the row's spellings. */
declare module "row:*" {
  export const Described: new (capacity?: unknown) => import("./intrinsics.js").Value;
}

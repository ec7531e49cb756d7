/** An immutable set of small whole numbers. A union shares an operand where it can, since most add nothing new. */
export type Bits = Readonly<Uint32Array>;

export const NO_BITS: Bits = new Uint32Array();

export function bitsOf(members: readonly number[]): Bits {
  if (members.length === 0) return NO_BITS;
  const words = new Uint32Array((members.reduce((a, b) => Math.max(a, b)) >>> 5) + 1);
  for (const member of members) words[member >>> 5] = (words[member >>> 5] ?? 0) | (1 << member);
  return words;
}

export function hasBit(bits: Bits, member: number | undefined): boolean {
  return member !== undefined && member >>> 5 < bits.length && ((bits[member >>> 5] ?? 0) & (1 << member)) !== 0;
}

export function union(a: Bits, b: Bits): Bits {
  if (a.length < b.length) return union(b, a);
  let words: Uint32Array | undefined;
  for (let at = 0; a !== b && at < b.length; at++) {
    const word = (a[at] ?? 0) | (b[at] ?? 0);
    if (word >>> 0 !== a[at]) (words ??= a.slice())[at] = word;
  }
  return words ?? a;
}

export function overlap(a: Bits, b: Bits): boolean {
  return a.some((word, at) => (word & (b[at] ?? 0)) !== 0);
}

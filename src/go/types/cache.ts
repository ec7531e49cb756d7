export function lazy<Value>(compute: () => Value): () => Value {
  let result: { readonly value: Value } | undefined;
  return () => (result ??= { value: compute() }).value;
}

/** Remembers the result for each key for as long as the key lives. */
export function memoize<Key extends object, Value extends object>(compute: (key: Key) => Value): (key: Key) => Value {
  const results = new WeakMap<Key, Value>();
  return (key) => {
    let result = results.get(key);
    if (!result) results.set(key, (result = compute(key)));
    return result;
  };
}

/** Remembers many results for as long as their one owner lives, which costs the collector less than a weak key each. */
export class Table<Owner extends object, Key, Value> {
  private readonly rows = new WeakMap<Owner, Map<Key, Value>>();

  get(owner: Owner, key: Key, compute: () => Value): Value {
    let row = this.rows.get(owner);
    if (!row) this.rows.set(owner, (row = new Map<Key, Value>()));
    const known = row.get(key);
    if (known !== undefined || row.has(key)) return known as Value;
    const value = compute();
    row.set(key, value);
    return value;
  }
}

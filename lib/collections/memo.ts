/** Caches a function of an immutable object for as long as that object lives. */
export function memoized<Key extends object, Result>(compute: (key: Key) => Result): (key: Key) => Result {
  const results = new WeakMap<Key, Result>();
  return (key) => {
    const known = results.get(key);
    if (known !== undefined || results.has(key)) return known as Result;
    const result = compute(key);
    results.set(key, result);
    return result;
  };
}

/**
 * As `memoized`, but objects share a result if they share the parts that it depends on. It lives as long as the first
 * part.
 */
export function memoizedBy<Key extends object, Result>(
  partsOf: (key: Key) => readonly [object, ...unknown[]],
  compute: (key: Key) => Result,
): (key: Key) => Result {
  const latest = new WeakMap<object, { parts: readonly unknown[]; result: Result }>();
  return memoized((key) => {
    const parts = partsOf(key);
    const known = latest.get(parts[0]);
    if (known?.parts.every((part, index) => part === parts[index])) return known.result;
    const result = compute(key);
    latest.set(parts[0], { parts, result });
    return result;
  });
}

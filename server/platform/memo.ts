const MAX_KEPT = 1000;

/** For a pure function that is costly and is asked the same few things. Strangers' input cannot make it grow. */
export function remembered<Key, Value extends string | boolean | object>(
  compute: (key: Key) => Value,
): (key: Key) => Value {
  const kept = new Map<Key, Value>();
  return (key) => {
    let value = kept.get(key);
    if (value === undefined) {
      if (kept.size >= MAX_KEPT) kept.clear();
      value = compute(key);
      kept.set(key, value);
    }
    return value;
  };
}

/** For what is costly to make, and what most nodes are never asked for. */
export function onFirstUse<Value>(make: () => Value): () => Value {
  let value: Value | undefined;
  return () => (value ??= make());
}

/** Works a value out once for each object, and forgets it with the object. */
export function oncePer<Key extends object, Value>(compute: (key: Key) => Value): (key: Key) => Value {
  const known = new WeakMap<Key, Value>();
  return (key) => {
    if (!known.has(key)) known.set(key, compute(key));
    return known.get(key) as Value;
  };
}

/** For a function of few distinct values, such as a panel's dates, that is called for many rows. */
export function remembered<Key extends number | string, Value>(
  compute: (key: Key) => Value,
  most: number = 100_000,
): (key: Key) => Value {
  const known = new Map<Key, Value>();
  return (key) => {
    let value = known.get(key);
    if (value !== undefined) return value;
    if (known.size === most) known.clear();
    value = compute(key);
    if (value !== undefined) known.set(key, value);
    return value;
  };
}

export function append<Key, Value>(lists: Map<Key, Value[]>, key: Key, value: Value): void {
  const list = lists.get(key);
  if (list) list.push(value);
  else lists.set(key, [value]);
}

export function distinct<Value>(values: Value[]): Value[] {
  return [...new Set(values)];
}

export function chunks<Value>(values: Value[], size: number): Value[][] {
  const count = Math.ceil(values.length / size);
  return Array.from({ length: count }, (_, index) => values.slice(index * size, (index + 1) * size));
}

export async function collect<Value>(batches: AsyncIterable<Value[]>): Promise<Value[]> {
  const all: Value[][] = [];
  for await (const batch of batches) all.push(batch);
  return all.flat();
}

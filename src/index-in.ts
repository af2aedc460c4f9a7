/** A key's place in a table that numbers its keys in the order in which they come. A new key is added. */
export function indexIn<Key>(table: Map<Key, number>, key: Key): number {
  if (!table.has(key)) table.set(key, table.size);
  return table.get(key) as number;
}

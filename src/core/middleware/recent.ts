const MAX_ENTRIES = 1000

/** Sets an entry and drops the one that was set longest ago, so that a map by user cannot grow for ever. */
export function remember<Key, Value>(recent: Map<Key, Value>, key: Key, value: Value, extraRoom = 0): void {
  recent.delete(key)
  recent.set(key, value)
  if (recent.size > MAX_ENTRIES + extraRoom) recent.delete(recent.keys().next().value!)
}

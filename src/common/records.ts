export function isRecord(value: unknown): value is Record<string, unknown> {
  // The tag, not the prototype: objects from a function node come from another realm.
  return Object.prototype.toString.call(value) === '[object Object]';
}

export function isList(value: unknown): value is unknown[] {
  return Array.isArray(value);
}

/** Assigns `key` as data even where it is `__proto__`. */
export function setOwn<T>(record: Record<string, T>, key: string, value: T): void {
  if (key !== '__proto__') record[key] = value;
  else Object.defineProperty(record, key, { value, enumerable: true, writable: true, configurable: true });
}

/** Reads `key` without finding what every object inherits, such as `constructor`. */
export function getOwn<T>(record: Readonly<Record<string, T>>, key: string): T | undefined {
  return Object.hasOwn(record, key) ? record[key] : undefined;
}

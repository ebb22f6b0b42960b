type Around = (args: unknown[], proceed: () => unknown, self: unknown) => unknown;

export function methodsOf(owner: object): string[] {
  return Object.entries(Object.getOwnPropertyDescriptors(owner)).flatMap(([name, { value }]) =>
    typeof value === 'function' && name !== 'constructor' ? name : [],
  );
}

/** Puts `around` in the place of a method, if there is one of that name. */
export function wrap(owner: object, name: string, around: Around): void {
  const original: unknown = Reflect.get(owner, name);
  if (typeof original !== 'function') return;
  function wrapper(this: unknown, ...args: unknown[]): unknown {
    return around(args, () => Reflect.apply(original as () => unknown, this, args), this);
  }
  Reflect.set(owner, name, Object.assign(wrapper, original));
}

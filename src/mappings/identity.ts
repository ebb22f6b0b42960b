import { createHash } from 'node:crypto';
import type { Mapping } from '../setup/views/mappings';

export function shortHash(text: string): string {
  return createHash('sha256').update(text).digest('hex').slice(0, 16);
}

/** Tells equal things apart by how many came before: `a`, `a`, `b` gives `a`, `a-2`, `b`. */
export function numberRepeats(keys: string[]): string[] {
  const seen = new Map<string, number>();
  return keys.map((key) => {
    const count = (seen.get(key) ?? 0) + 1;
    seen.set(key, count);
    return count === 1 ? key : `${key}-${count}`;
  });
}

export function inputKey({ input }: Mapping): string {
  return JSON.stringify([input.code ?? input.name, input.params]);
}

export function outputsKey({ outputs }: Mapping): string {
  return JSON.stringify(
    outputs.map(({ product, server, code, name, params, problem, text }) => [
      product,
      server,
      code,
      name,
      params,
      problem && text,
    ]),
  );
}

/** Equal for mappings that do the same, whatever their number and captions. */
export function behaviourKey(mapping: Mapping): string {
  return inputKey(mapping) + outputsKey(mapping);
}

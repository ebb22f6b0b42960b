import { getOrCreate } from '../../common/collections';
import type { Message } from '../../common/messages';
import { maskWithin } from '../../common/secrets';
import { quoted } from '../../common/wording';
import { TEXTS } from '../texts';
import type { Mapping } from './mappings';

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

/** A warning for each new mapping that does what an earlier one does. */
export function doubledBy(mappings: readonly Mapping[], isNew: (mapping: Mapping) => boolean): Message[] {
  const firsts = new Map<string, Mapping>();
  return mappings.flatMap((mapping) => {
    const first = getOrCreate(firsts, behaviourKey(mapping), () => mapping);
    if (first === mapping || !isNew(mapping)) return [];
    return TEXTS.doubledMapping({
      caption: quoted(maskWithin(mapping.caption)),
      id: first.id,
      other: quoted(maskWithin(first.caption)),
    });
  });
}

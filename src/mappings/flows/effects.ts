// What a rule does, as keys: one for each pair of its input and an output, whatever its captions and spelling.
import type { Catalog } from '../../actions/catalog';
import { parseLine } from '../../actions/parse';
import type { Product } from '../../actions/types';
import { getOrCreate } from '../../common/collections';
import { unlessRefused } from '../../common/errors';
import { shortHash } from '../../common/hash';
import type { Mapping } from '../../setup/views/mappings';
import { goesToDisabledServer, type RecorderServer } from '../../setup/views/servers';
import { compileInput, compileOutput } from './compile-drawing';
import { drawMapping, drawnInputKey, drawnOutputKey, type DrawnInput, type DrawnOutput } from './drawing';

interface Action {
  name?: string | null;
  code?: number | null;
  params?: Record<string, unknown>;
}

function actionKey({ name, code, params = {} }: Action, product: Product, catalog: Catalog): string {
  const signature = catalog.signatureOf(name ?? '', product);
  const values = Object.entries(params).map(
    ([key, value]) => `${signature.keyOf(key)}=${JSON.stringify(typeof value === 'number' ? String(value) : value)}`,
  );
  return shortHash(JSON.stringify([name ? signature.name : code, values.sort()]));
}

export const triggerOf = (input: DrawnInput, catalog: Catalog): string =>
  unlessRefused(() => actionKey(compileInput(input, catalog), 'gevisoft', catalog)) ?? shortHash(drawnInputKey(input));

export const drawnInputOf = (mapping: Mapping, catalog: Catalog): DrawnInput =>
  drawMapping({ ...mapping, outputs: [] }, [], catalog).input;

export function effectOf(input: DrawnInput, output: DrawnOutput, catalog: Catalog): string {
  const { product, server } = output;
  const action = unlessRefused(() => {
    const patch = compileOutput(output, input.action, catalog);
    return actionKey(patch.text === undefined ? patch : parseLine(patch.text, product, catalog), product, catalog);
  });
  const sent = JSON.stringify([product, server, action ?? drawnOutputKey({ ...output, caption: '' })]);
  return `${triggerOf(input, catalog)} ${shortHash(sent)}`;
}

export const triggerIn = (effect: string): string => effect.split(' ')[0] ?? '';

/** An output to a disabled recorder does nothing. */
export function effectsOf(mapping: Mapping, servers: readonly RecorderServer[], catalog: Catalog): string[] {
  const { input, outputs } = drawMapping(mapping, servers, catalog);
  const isLive = mapping.outputs.map((output) => !goesToDisabledServer(output, servers));
  return outputs.flatMap((output, at) => (isLive[at] ? effectOf(input, output, catalog) : []));
}

/** The mappings of a file by what they do. Outputs are read only for the inputs that are asked about. */
export class EffectIndex {
  private readonly byTrigger = new Map<string, Mapping[]>();
  private readonly effects = new Map<Mapping, string[]>();

  constructor(
    mappings: readonly Mapping[],
    private readonly servers: readonly RecorderServer[],
    private readonly catalog: Catalog,
  ) {
    for (const mapping of mappings)
      getOrCreate(this.byTrigger, triggerOf(drawnInputOf(mapping, catalog), catalog), () => []).push(mapping);
  }

  mappingsOn(trigger: string): Mapping[] {
    return this.byTrigger.get(trigger) ?? [];
  }

  mappingsWith(effect: string): Mapping[] {
    return this.mappingsOn(triggerIn(effect)).filter((mapping) =>
      getOrCreate(this.effects, mapping, () => effectsOf(mapping, this.servers, this.catalog)).includes(effect),
    );
  }
}

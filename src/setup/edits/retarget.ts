import { GeviError } from '../../common/errors';
import type { Message } from '../../common/messages';
import { didYouMean } from '../../common/nearest';
import { quoted } from '../../common/wording';
import type { Mapping } from '../views/mappings';
import { knownAliases, type RecorderServer } from '../views/servers';
import { unknownMapping } from './mapping-context';
import type { EditOf, OutputPatch } from './schema';
import { EDIT_TEXTS } from './texts';

/** The updates that send the outputs for one server to another. */
export function planRetarget(
  { id: ids, from, to }: EditOf<'retarget'>,
  mappings: readonly Mapping[],
  servers: readonly RecorderServer[],
  warn: (warning: Message) => void,
): EditOf<'update-mapping'>[] {
  const aliases = knownAliases(servers, mappings);
  const unknown = (alias: string): Message =>
    EDIT_TEXTS.unknownAlias({ alias: quoted(alias) }).and(didYouMean(alias, aliases.keys()));
  const products = [...(aliases.get(to) ?? [])];
  if (products.length === 0) throw new GeviError('NOT_FOUND', unknown(to));
  if (!aliases.has(from)) throw new GeviError('NOT_FOUND', unknown(from));
  if (from === to) throw new GeviError('BAD_EDIT', EDIT_TEXTS.sameServers({ alias: quoted(to) }));
  const present = new Set(mappings.map(({ id }) => id));
  const missing = ids?.find((id) => !present.has(id));
  if (missing !== undefined) throw unknownMapping(missing, false);

  const chosen = ids ? new Set(ids) : present;
  const concerned = mappings.filter(
    ({ id, outputs }) => chosen.has(id) && outputs.some(({ server }) => server === from),
  );
  if (concerned.length === 0) warn(EDIT_TEXTS[ids ? 'noChosenOutputTo' : 'noOutputTo']({ alias: quoted(from) }));
  return concerned.map(({ id, outputs }) => {
    const patches = outputs.map((output, index): OutputPatch => {
      const product = products.includes(output.product) ? output.product : products[0];
      return { ...output, ...(output.server === from && { server: to, product }), copyOf: { output: index + 1 } };
    });
    return { op: 'update-mapping', id, mapping: { outputs: patches } };
  });
}

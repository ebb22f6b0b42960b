import { GeviError } from '../../common/errors';
import { LIMITS } from '../../common/limits';
import type { Cell } from '../../common/table';
import type { BaseMappings } from '../base-mappings';
import { cellsOf } from './cells';
import { COLUMNS } from './columns';
import { contentHash, shortRevision, writeFingerprint } from './fingerprint';
import { guardText, type SheetFormat } from './text-guard';
import { TEXTS } from './texts';

const NO_OUTPUT = { server: '', output: '', outputCaption: '', product: '' };

/** The header, and a row per output. A mapping without outputs has one row too. */
export function sheetRows(base: BaseMappings, format: SheetFormat): Cell[][] {
  if (base.mappings.reduce((count, { outputs }) => count + (outputs.length || 1), 0) > LIMITS.csvRows)
    throw new GeviError('LIMIT_EXCEEDED', TEXTS.tooManyRows());
  const revision = shortRevision(base.revision);
  const text = (cell: string): string => guardText(cell, format);
  const rows = base.all.flatMap(({ key, mapping }) => {
    const { id } = mapping;
    const { caption, input, outputs } = cellsOf(mapping, base.catalog);
    return (outputs.length > 0 ? outputs : [NO_OUTPUT]).map(
      ({ server, output, outputCaption, product }, at): Cell[] => {
        const step = outputs.length > 0 ? at + 1 : 0;
        const content = contentHash({ caption, input, server, output, outputCaption }, step);
        const fingerprint = writeFingerprint({ revision, id, step, key, content });
        // It is needed only for an alias that two products have, and would else go stale with each new server.
        const needsProduct =
          (base.aliases.get(server)?.size ?? 0) > 1 || (server === '' && /^g(core|eviscope)/.test(product));
        return [
          id,
          text(caption),
          input,
          text(server),
          output,
          text(outputCaption),
          step || '',
          needsProduct ? product : '',
          fingerprint,
        ];
      },
    );
  });
  return [[...COLUMNS], ...rows];
}

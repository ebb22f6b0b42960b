import type { Readable } from 'node:stream';
import type { NodeAPI } from 'node-red';
import { z } from 'zod';
import { saveUpload } from '../../host/uploads';
import { Catalog } from '../../src/actions/catalog';
import { readCatalog } from '../../src/files/catalog-file';
import { GeviError } from '../../src/common/errors';
import { LIMITS, MEGABYTE } from '../../src/common/limits';
import { Message } from '../../src/common/messages';
import { TEXTS as COMMON, SUBJECTS } from '../../src/common/texts';
import { validate } from '../../src/common/validation';
import { maskWithin } from '../../src/common/secrets';
import { mergeNames, readPasted, rowsOf } from '../../src/inventory/merge-names';
import { readInventory } from '../../src/inventory/read-inventory';
import type { Site } from '../../src/site/site';
import { FileSnapshot } from '../../src/stores/file-snapshot';
import type { Understood, UploadKind } from './api-types';
import { draftSchema, filesOf, withDraftSite } from './draft';
import { readBody } from './read-body';
import { TEXTS } from './texts';

const ROWS_SHOWN = 8;
const LARGEST: Record<UploadKind, number> = {
  inventoryFile: LIMITS.csvBytes,
  names: LIMITS.csvBytes,
  catalogFile: LIMITS.catalogBytes,
  setupFile: LIMITS.setBytes,
};

const requestSchema = z.object({
  kind: z.enum(['inventoryFile', 'catalogFile', 'setupFile', 'names']),
  name: z.string().max(255),
  draft: draftSchema,
  isPreview: z.boolean().default(false),
});

function describeInventory({ list, warnings }: ReturnType<typeof readInventory>): Understood {
  const { cameras, monitors, contacts, presets } = list;
  const counts = {
    cameras: cameras.length,
    monitors: monitors.length,
    contacts: contacts.length,
    presets: presets.length,
  };
  const rows = rowsOf(list)
    .filter(([, , name]) => name !== '')
    .slice(0, ROWS_SHOWN);
  return { counts, warnings, rows: rows.map((row) => row.slice(0, 4).map(String)) };
}

/** Each throws unless the file can be read. `bytes` are kept in place of those that came. */
const READERS: Record<UploadKind, (file: Buffer, site: Site) => Understood & { bytes?: Buffer }> = {
  inventoryFile: (file, { settings }) => describeInventory(readInventory(file, settings.inventoryEncoding)),
  names(file, { inventory, inventoryProblems }) {
    for (const problem of inventoryProblems) if (problem instanceof GeviError) throw problem;
    const pasted = readPasted(file.toString());
    const { rows, warnings } = describeInventory(pasted);
    if (rows.length === 0) throw new GeviError('BAD_INPUT', TEXTS.noNames());
    const bytes = mergeNames({ list: inventory.file, snapshots: inventory.snapshots }, pasted);
    const merged = describeInventory(readInventory(bytes));
    // The result is Unicode, so a wrong guess of the code page can be mended only before this.
    const earlier = inventoryProblems.filter(
      (problem): problem is Message => problem instanceof Message && problem.is(COMMON.guessedEncoding),
    );
    // The pasted rows' own warnings come up again in the result, with other row numbers.
    const repeated = warnings.map(({ key }) => key);
    const further = merged.warnings
      .filter(({ key }) => !repeated.includes(key))
      .map((warning) => warning.at(TEXTS.afterMerging()));
    return { counts: merged.counts, rows, bytes, warnings: [...earlier, ...warnings, ...further] };
  },
  catalogFile(file) {
    const { catalog, warnings } = readCatalog(file);
    const entries = catalog.siteEntries;
    const rows = entries.slice(0, ROWS_SHOWN).map(({ product = '', code = '', name }) => [product, String(code), name]);
    return { counts: { entries: entries.length }, rows, warnings };
  },
  setupFile(file, { settings }) {
    const snapshot = new FileSnapshot(file, Catalog.builtIn, settings.setupEncoding);
    const mappings = snapshot.mappings();
    const rows = mappings.slice(0, ROWS_SHOWN).map(({ id, caption }) => [String(id), maskWithin(caption)]);
    return {
      counts: { mappings: mappings.length, servers: snapshot.servers().length },
      rows,
      warnings: snapshot.file().setup.warnings,
    };
  },
};

export async function uploadFile(RED: NodeAPI, body: Readable): Promise<Understood> {
  const { json, file } = await readBody(body);
  const { kind, name, draft, isPreview } = validate(requestSchema, json, 'BAD_INPUT', SUBJECTS.request());
  if (file.length > LARGEST[kind])
    throw new GeviError('LIMIT_EXCEEDED', TEXTS.fileTooLarge({ megabytes: LARGEST[kind] / MEGABYTE }));
  const files = kind === 'names' ? filesOf(draft, 'inventoryFile') : filesOf(draft);
  const { bytes = file, ...understood } = await withDraftSite(RED, files, (site) => READERS[kind](file, site));
  return isPreview ? understood : { ...understood, value: await saveUpload(RED, name, bytes, draft.id) };
}

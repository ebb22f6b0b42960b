import type { Readable } from 'node:stream';
import type { NodeAPI } from 'node-red';
import { z } from 'zod';
import { saveUpload } from '../../host/uploads';
import { Catalog } from '../../src/actions/catalog';
import { readCatalog } from '../../src/files/catalog-file';
import { GeviError } from '../../src/common/errors';
import { LIMITS, MEGABYTE } from '../../src/common/limits';
import { SUBJECTS } from '../../src/common/texts';
import { validate } from '../../src/common/validation';
import { maskWithin } from '../../src/common/secrets';
import { rowsOf } from '../../src/inventory/paste/merge';
import { readInventory } from '../../src/inventory/read-inventory';
import { unlistedCameras } from '../../src/inventory/unlisted';
import type { Site } from '../../src/site/site';
import { FileSnapshot } from '../../src/stores/file-snapshot';
import type { Understood, UploadKind } from './api-types';
import { draftSchema, filesOf, withDraftSite } from './draft';
import { linkListing } from './link-listing';
import { readBody } from './read-body';
import { TEXTS } from './texts';

const ROWS_SHOWN = 8;
const LARGEST: Record<UploadKind, number> = {
  inventoryFile: LIMITS.csvBytes,
  catalogFile: LIMITS.catalogBytes,
  setupFile: LIMITS.setBytes,
};

const requestSchema = z.object({
  kind: z.enum(['inventoryFile', 'catalogFile', 'setupFile']),
  name: z.string().max(255),
  draft: draftSchema,
});

type Description = Omit<Understood, 'value'>;

type LinkListing = ReturnType<typeof linkListing>;

function describeInventory({ list, warnings }: ReturnType<typeof readInventory>, link: LinkListing): Description {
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
  const unlisted = link.awaitsListing ? [] : unlistedCameras(list, link.listed);
  return { counts, warnings: [...unlisted, ...warnings], rows: rows.map((row) => row.slice(0, 4)) };
}

/** Each throws unless the file can be read. */
const READERS: Record<UploadKind, (file: Buffer, site: Site, link: () => LinkListing) => Description> = {
  inventoryFile: (file, { settings }, link) =>
    describeInventory(readInventory(file, settings.inventoryEncoding), link()),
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
  const { kind, name, draft } = validate(requestSchema, json, 'BAD_INPUT', SUBJECTS.request());
  if (file.length > LARGEST[kind])
    throw new GeviError('LIMIT_EXCEEDED', TEXTS.fileTooLarge({ megabytes: LARGEST[kind] / MEGABYTE }));
  const understood = await withDraftSite(RED, filesOf(draft), (site) =>
    READERS[kind](file, site, () => linkListing(RED, draft)),
  );
  return { ...understood, value: await saveUpload(RED, name, file, draft.id) };
}

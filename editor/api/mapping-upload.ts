import type { Readable } from 'node:stream';
import type { NodeAPI } from 'node-red';
import { z } from 'zod';
import { findServerNode } from '../../host/server-node';
import { Catalog } from '../../src/actions/catalog';
import type { Encoding } from '../../src/common/encodings';
import { GeviError } from '../../src/common/errors';
import { defineTexts } from '../../src/common/messages';
import { SUBJECTS } from '../../src/common/texts';
import { isBlank, validate } from '../../src/common/validation';
import type { NameOf } from '../../src/mappings/describe';
import type { SetFile } from '../../src/setup/tree';
import type { Site } from '../../src/site/site';
import { FileSnapshot } from '../../src/stores/file-snapshot';
import { draftSchema, filesOf, withDraftSite } from './draft';
import { readBody } from './read-body';

const TEXTS = defineTexts('editor.mappings', {
  notDeployed: {
    en: 'The server is not deployed. Deploy it, or choose a file.',
    de: 'Der Server ist nicht übernommen. Übernehmen Sie ihn, oder wählen Sie eine Datei.',
  },
});

const requestSchema = z.looseObject({
  server: z.string().default(''),
  draft: draftSchema.optional(),
  usesServerSetup: z.boolean().default(false),
  name: z.string().max(255).default(''),
});

export interface Upload {
  /** With what the route itself reads. */
  request: z.infer<typeof requestSchema>;
  setup: SetFile;
  catalog: Catalog;
  /** The chosen server's names of devices. */
  nameOf: NameOf;
  /** Of the server's tables. */
  codePage?: Encoding;
}

/** A simulator's own names of devices are not the site's. */
export function lentBy(site: Site | undefined): Pick<Upload, 'catalog' | 'nameOf' | 'codePage'> {
  const inventory = site?.simulator && site.settings.inventoryFile === undefined ? undefined : site?.inventory;
  return {
    catalog: site?.traffic.dialect.catalog ?? Catalog.builtIn,
    nameOf: (kind, number) => inventory?.nameOf(kind, number) ?? null,
    codePage: site?.settings.inventoryEncoding,
  };
}

async function uploadFor(site: Site | undefined, request: Upload['request'], file: Buffer): Promise<Upload> {
  if (request.usesServerSetup && !site) throw new GeviError('BAD_INPUT', TEXTS.notDeployed());
  const lent = lentBy(site);
  const bytes = request.usesServerSetup && site ? (await site.setup.read()).file().bytes : file;
  return { request, ...lent, setup: new FileSnapshot(bytes, lent.catalog, site?.settings.setupEncoding).file().setup };
}

/** A server that has changed in the editor lends its files as they are there. */
export async function readUpload(RED: NodeAPI, body: Readable): Promise<Upload> {
  const { json, file } = await readBody(body);
  const request = validate(requestSchema, json, 'BAD_INPUT', SUBJECTS.request());
  const { draft, usesServerSetup } = request;
  if (draft && !(usesServerSetup && isBlank(draft.config.setupFile)))
    return withDraftSite(RED, filesOf(draft, 'catalogFile', 'inventoryFile', 'setupFile'), (site) =>
      uploadFor(site, request, file),
    );
  const node = findServerNode(RED, request.server);
  const site = node?.brokenProduct && !usesServerSetup ? undefined : node?.getServer().site;
  if (!draft || !site) return uploadFor(site, request, file);
  // The setup is the running link's.
  const { bytes } = (await site.setup.read()).file();
  return withDraftSite(RED, filesOf(draft, 'catalogFile', 'inventoryFile'), (lender) =>
    uploadFor(lender, { ...request, usesServerSetup: false }, bytes),
  );
}

import type { Readable } from 'node:stream';
import type { NodeAPI } from 'node-red';
import { z } from 'zod';
import { findServerNode } from '../../host/server-node';
import { saveUpload } from '../../host/uploads';
import type { DeviceList } from '../../src/actions/devices';
import { GeviError } from '../../src/common/errors';
import { LIMITS, MEGABYTE } from '../../src/common/limits';
import { Message } from '../../src/common/messages';
import { TEXTS as COMMON, SUBJECTS } from '../../src/common/texts';
import { validate } from '../../src/common/validation';
import { MEANINGS, PASTE_KINDS } from '../../src/inventory/paste/choices';
import { planPaste } from '../../src/inventory/paste/plan';
import type { Pasted } from './api-types';
import { draftSchema, filesOf, withDraftSite } from './draft';
import { readBody } from './read-body';
import { TEXTS } from './texts';

const requestSchema = z.object({
  draft: draftSchema,
  isPreview: z.boolean().default(false),
  shape: z.string().optional(),
  columns: z.array(z.enum(MEANINGS)).optional(),
  kind: z.enum(PASTE_KINDS).optional(),
  rename: z.boolean().optional(),
});

/** By the gateway or bridge of a deployed server. The simulator's names are not a site's. */
function listedBy(RED: NodeAPI, id: string): DeviceList | undefined {
  const node = findServerNode(RED, id);
  const site = node?.brokenProduct ? undefined : node?.getServer().site;
  return site?.simulator ? undefined : site?.inventory.listing;
}

/** Lays pasted rows over the draft's inventory, and stores the result as an upload. */
export async function pasteNames(RED: NodeAPI, body: Readable): Promise<Pasted> {
  const { json, file: text } = await readBody(body);
  const { draft, isPreview, ...choices } = validate(requestSchema, json, 'BAD_INPUT', SUBJECTS.request());
  if (text.length > LIMITS.csvBytes)
    throw new GeviError('LIMIT_EXCEEDED', TEXTS.fileTooLarge({ megabytes: LIMITS.csvBytes / MEGABYTE }));
  return withDraftSite(RED, filesOf(draft, 'inventoryFile'), async ({ inventory, inventoryProblems }) => {
    for (const problem of inventoryProblems) if (problem instanceof GeviError) throw problem;
    const base = { list: inventory.file, snapshots: inventory.snapshots, listed: listedBy(RED, draft.id) };
    const { preview, file } = planPaste(base, text.toString(), choices);
    // The result is Unicode, so a wrong guess of the code page can be mended only before this.
    const guesses = inventoryProblems.filter(
      (problem): problem is Message => problem instanceof Message && problem.is(COMMON.guessedEncoding),
    );
    const value = file && !isPreview ? await saveUpload(RED, 'inventory.csv', file, draft.id) : undefined;
    return { ...preview, warnings: [...guesses, ...preview.warnings], value };
  });
}

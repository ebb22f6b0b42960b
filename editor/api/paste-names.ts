import type { Readable } from 'node:stream';
import type { NodeAPI } from 'node-red';
import { z } from 'zod';
import { saveUpload } from '../../host/uploads';
import { GeviError } from '../../src/common/errors';
import { LIMITS, MEGABYTE } from '../../src/common/limits';
import { Message } from '../../src/common/messages';
import { TEXTS as COMMON, SUBJECTS } from '../../src/common/texts';
import { validate } from '../../src/common/validation';
import { MEANINGS, PASTE_KINDS } from '../../src/inventory/paste/choices';
import { planPaste } from '../../src/inventory/paste/plan';
import type { Pasted } from './api-types';
import { draftSchema, filesOf, withDraftSite } from './draft';
import { linkListing } from './link-listing';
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

/** Lays pasted rows over the draft's inventory, and stores the result as an upload. */
export async function pasteNames(RED: NodeAPI, body: Readable): Promise<Pasted> {
  const { json, file: text } = await readBody(body);
  const { draft, isPreview, ...choices } = validate(requestSchema, json, 'BAD_INPUT', SUBJECTS.request());
  if (text.length > LIMITS.csvBytes)
    throw new GeviError('LIMIT_EXCEEDED', TEXTS.fileTooLarge({ megabytes: LIMITS.csvBytes / MEGABYTE }));
  return withDraftSite(RED, filesOf(draft, 'inventoryFile'), async ({ inventory, inventoryProblems }) => {
    for (const problem of inventoryProblems) if (problem instanceof GeviError) throw problem;
    const base = { list: inventory.file, snapshots: inventory.snapshots, ...linkListing(RED, draft) };
    const { preview, file } = planPaste(base, text.toString(), choices);
    // The result is Unicode, so a wrong guess of the code page can be mended only before this.
    const guesses = inventoryProblems.filter(
      (problem): problem is Message => problem instanceof Message && problem.is(COMMON.guessedEncoding),
    );
    const value = file && !isPreview ? await saveUpload(RED, 'inventory.csv', file, draft.id) : undefined;
    return { ...preview, warnings: [...guesses, ...preview.warnings], value };
  });
}

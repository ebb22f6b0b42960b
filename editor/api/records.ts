import type { Request } from 'express';
import { z } from 'zod';
import { FormerServers } from '../../host/former-servers';
import type { HeldRecord } from '../../host/held-record';
import { TEXTS } from '../../host/record-texts';
import { userNameOf } from '../../host/user-name';
import { GeviError } from '../../src/common/errors';
import { SUBJECTS } from '../../src/common/texts';
import { validate } from '../../src/common/validation';

export const heldRecords = (): HeldRecord[] => FormerServers.current?.held() ?? [];

const decisionSchema = z.object({ id: z.string(), choice: z.enum(['deliver', 'discard']) });

/** Answers with the records that are still held. */
export async function decideOnRecord(request: Request & { user?: unknown }): Promise<HeldRecord[]> {
  const { id, choice } = validate(decisionSchema, request.body, 'BAD_INPUT', SUBJECTS.request());
  if (!FormerServers.current) throw new GeviError('NOT_FOUND', TEXTS.gone());
  await FormerServers.current.decide(id, choice, userNameOf(request.user) ?? 'editor');
  return heldRecords();
}

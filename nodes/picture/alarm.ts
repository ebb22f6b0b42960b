import { z } from 'zod';
import { isRecord } from '../../src/common/records';

const alarmSchema = z.object({
  id: z.string(),
  state: z.string(),
  startedAt: z.number(),
  change: z.string().optional(),
  cameras: z.array(z.union([z.number(), z.string()])),
  /** Of its first camera. */
  preset: z.number().nullish(),
});
export type AlarmFacts = z.infer<typeof alarmSchema>;

/** For the change that an alarm node sends, or an alarm from a list. */
export function alarmIn(payload: unknown): AlarmFacts | undefined {
  return isRecord(payload) && 'startedAt' in payload ? alarmSchema.safeParse(payload).data : undefined;
}

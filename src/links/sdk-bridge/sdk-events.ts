import { z } from 'zod';
import { writeAction, type Dialect } from '../../actions/format';
import { paramsSchema } from '../../actions/params-schema';
import { isActionName } from '../../actions/syntax';
import type { ActionLine } from '../../actions/types';

const eventSchema = z.object({ action: z.string().max(200).refine(isActionName), params: paramsSchema.nullish() });

/** Reads `{ timestamp, server, action, params }`, which has no action text of its own. */
export function actionOfEvent(json: unknown, dialect: Dialect): ActionLine | undefined {
  const event = eventSchema.safeParse(json).data;
  if (!event) return undefined;
  const signature = dialect.catalog.signatureOf(event.action, dialect.product);
  const params = Object.fromEntries(
    Object.entries(event.params ?? {}).map(([key, value]) => [signature.keyOf(key), value]),
  );
  const action = { name: signature.name, params };
  let text = `${signature.name}()`;
  try {
    text = writeAction(action, { ...dialect, argumentForm: 'name' });
  } catch {
    // Values that do not fit the catalog are still heard; only the text lacks them.
  }
  return { ...action, args: Object.values(params), text };
}

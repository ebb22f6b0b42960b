import { z } from 'zod';
import { writeAction, type Dialect } from '../../actions/format';
import { paramsSchema } from '../../actions/params-schema';
import { isActionName } from '../../actions/syntax';
import { positionKey, type ActionLine } from '../../actions/types';
import { LIMITS } from '../../common/limits';
import { isList } from '../../common/records';

/** An action has no lists, so one becomes a group of values by position. */
function withGroups(value: unknown, level: number): unknown {
  if (typeof value !== 'object' || value === null || level > LIMITS.groupLevels) return value;
  return Object.fromEntries(
    Object.entries(value).map(([key, member], index) => [
      isList(value) ? positionKey(index) : key,
      withGroups(member, level + 1),
    ]),
  );
}

const eventSchema = z.object({
  action: z.string().max(200).refine(isActionName),
  params: z.preprocess((params) => withGroups(params, 0), paramsSchema.nullish()),
});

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

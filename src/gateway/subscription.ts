// What a client of the event socket asks for.
import { z } from 'zod';
import { parseNamePatterns } from '../actions/name-patterns';
import { GeviError } from '../common/errors';
import type { Message } from '../common/messages';
import { unusedFields } from '../common/unused';
import { listOf, numeric, validate } from '../common/validation';
import { quoted, someOf } from '../common/wording';
import { EVENTS_PATH } from '../links/gateway/contract';
import { isWithin } from '../actions/camera-limit';
import { type Grant } from './access';
import { repeatedParameters } from './repeated-parameters';
import { TEXTS } from './texts';

export interface Subscription {
  /** Lower-case patterns. */
  actions: string[];
  /** What the client asked for, and what its token allows. */
  cameraLimits: (readonly number[] | undefined)[];
  /** Where a returning client left off. */
  resume: { instance: string; after: number } | undefined;
  /** Of what the client gave and is not used. */
  warnings: Message[];
}

const querySchema = z.object({
  actions: z.string(),
  cameras: listOf(numeric(z.int32())),
  instance: z.string().default(''),
  after: numeric(z.int().min(0).optional()),
});
const FIELDS = Object.keys(querySchema.shape);
/** The names that `hello` and other APIs have for these. */
const LIKE_FIELDS = [...FIELDS, 'seq', 'since', 'types', 'filter'];

export function readSubscription(url: string, grant: Grant): Subscription {
  const [path, ...rest] = url.split('?');
  if (path !== EVENTS_PATH) throw new GeviError('NOT_FOUND', TEXTS.wrongEventsPath({ path: EVENTS_PATH }));
  const query = new URLSearchParams(rest.join('?'));
  const given = Object.fromEntries(query);
  // A misspelt filter would let everything through.
  const misspelt = Object.keys(given).find((key) => !FIELDS.includes(key) && /^(camera|action)/i.test(key));
  if (misspelt !== undefined) throw new GeviError('BAD_INPUT', TEXTS.unknownFilter({ name: quoted(misspelt) }));
  const lists = { actions: query.getAll('actions').join(), cameras: query.getAll('cameras').join() };
  const { actions, cameras, instance, after } = validate(
    querySchema,
    { ...given, ...lists },
    'BAD_INPUT',
    TEXTS.theQuery(),
  );

  const warnings = [
    ...unusedFields(given, FIELDS, LIKE_FIELDS),
    ...repeatedParameters(query, ['instance', 'after']).map((name) => TEXTS.onlyLastUsed({ name: quoted(name) })),
  ];
  if (instance !== '' && after === undefined) warnings.push(TEXTS.instanceWithoutAfter());
  // From 0, all is replayed in any case.
  if (instance === '' && after) warnings.push(TEXTS.afterWithoutInstance());
  const outside = cameras.filter((camera) => !isWithin(grant.cameras, [camera]));
  if (outside.length > 0)
    warnings.push(TEXTS.camerasOutsideGrant({ name: quoted(grant.name), cameras: someOf(outside) }));
  return {
    actions: parseNamePatterns(actions),
    cameraLimits: [grant.cameras, cameras.length > 0 ? cameras : undefined],
    resume: after === undefined ? undefined : { instance, after },
    warnings,
  };
}

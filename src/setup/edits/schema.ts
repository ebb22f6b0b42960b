import { z } from 'zod';
import { paramsSchema } from '../../actions/params-schema';
import { PRODUCTS } from '../../actions/types';
import { GeviError, within } from '../../common/errors';
import { issue } from '../../common/issues';
import { LIMITS } from '../../common/limits';
import { numberListSchema } from '../../common/number-list';
import { isList } from '../../common/records';
import { VALUE_TEXTS } from '../../common/texts';
import { choice, numeric, validate } from '../../common/validation';
import { VALUE_TYPES } from '../values';
import { RECORDERS } from '../views/server-folders';
import { EDIT_TEXTS } from './texts';

/** What a read gives beside the writable fields, so that its result can be written back. */
const readOnly = z.unknown().optional();

const actionFields = {
  name: z.string().trim().min(1).nullish(),
  code: numeric(z.int32().optional()).nullish(),
  params: paramsSchema.optional(),
  problem: readOnly,
};

const mappingId = numeric(z.int().min(0));

const inputSchema = z.strictObject(actionFields);
const outputSchema = z.strictObject({
  ...actionFields,
  product: choice(PRODUCTS).optional(),
  server: z.string().nullish(),
  caption: z.string().optional(),
  text: z.string().optional(),
  /** The output, counted from 1, that this one is written over: of that mapping, or else of its own. */
  copyOf: z.strictObject({ mapping: mappingId.optional(), output: z.int().min(1) }).optional(),
});

const mappingSchema = z.strictObject({
  id: readOnly,
  caption: z.string().optional(),
  input: inputSchema.optional(),
  outputs: z.array(outputSchema).max(1000).optional(),
});

const flagSchema = z
  .union([z.boolean(), z.stringbool(), z.literal([0, 1]).transform(Boolean)], issue(VALUE_TEXTS.expectedFlag()))
  .optional();
const productSchema = choice(RECORDERS).optional();

const serverSchema = z.strictObject({
  id: readOnly,
  product: productSchema,
  alias: z.string().trim().min(1).max(100).optional(),
  host: z.string().trim().min(1).max(255).optional(),
  user: z.string().optional(),
  password: z.string().optional(),
  enabled: flagSchema,
  deactivateEcho: flagSchema,
  deactivateLiveCheck: flagSchema,
});

const path = z.union([z.string(), z.array(z.string())], issue(EDIT_TEXTS.expectedPath()));
const serverId = z.union([z.int(), z.string().min(1)], issue(EDIT_TEXTS.expectedServer()));
const present = z.custom<unknown>((value) => value !== undefined, issue(VALUE_TEXTS.missing()));
const alias = z.string().trim().min(1, issue(EDIT_TEXTS.expectedAlias()));
const force = z.boolean().optional();

const editSchema = z.discriminatedUnion(
  'op',
  [
    z.strictObject({
      op: z.literal('set'),
      path,
      value: present,
      create: z.boolean().optional(),
      type: z.enum(VALUE_TYPES).optional(),
    }),
    z.strictObject({ op: z.literal('delete'), path, force }),
    z.strictObject({
      op: z.literal('create-mapping'),
      copyOf: mappingId.optional(),
      mapping: mappingSchema.required({ input: true }),
    }),
    z.strictObject({ op: z.literal('update-mapping'), id: mappingId, mapping: mappingSchema }),
    z.strictObject({ op: z.literal('delete-mapping'), id: mappingId }),
    z.strictObject({
      op: z.literal('clone'),
      id: numberListSchema,
      from: numeric(z.int32().min(0)),
      to: numberListSchema,
    }),
    z.strictObject({ op: z.literal('retarget'), id: numberListSchema.optional(), from: alias, to: alias }),
    z.strictObject({
      op: z.literal('create-server'),
      product: productSchema,
      server: serverSchema.required({ alias: true, host: true }),
    }),
    z.strictObject({ op: z.literal('update-server'), product: productSchema, id: serverId, server: serverSchema }),
    z.strictObject({ op: z.literal('delete-server'), product: productSchema, id: serverId, force }),
    z.strictObject({ op: z.literal('replace'), setup: present }),
  ],
  issue(EDIT_TEXTS.expectedEdit()),
);

export type Edit = z.infer<typeof editSchema>;
export type EditOf<Op extends Edit['op']> = Extract<Edit, { op: Op }>;
export type MappingEdit = EditOf<'create-mapping' | 'update-mapping' | 'delete-mapping'>;
export type MappingPatch = z.infer<typeof mappingSchema>;
export type InputPatch = z.infer<typeof inputSchema>;
export type OutputPatch = z.infer<typeof outputSchema>;
export type ServerPatch = z.infer<typeof serverSchema>;

/** Runs `work` for each edit; in a list of several, a failure says which one it was. */
export function forEachEdit<T, R>(edits: readonly T[], work: (edit: T) => R): R[] {
  return Array.from(edits, (edit, index) =>
    edits.length === 1 ? work(edit) : within(EDIT_TEXTS.edit({ number: index + 1 }), () => work(edit)),
  );
}

/** One edit or a list. */
export function readEdits(input: unknown): Edit[] {
  const list = isList(input) ? input : [input];
  if (list.length > LIMITS.edits) throw new GeviError('LIMIT_EXCEEDED', EDIT_TEXTS.tooManyEdits());
  return forEachEdit(list, (edit) => validate(editSchema, edit, 'BAD_EDIT', EDIT_TEXTS.theEdit()));
}

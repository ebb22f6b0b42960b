import { z } from 'zod';
import { GeviError } from '../../common/errors';
import { issue } from '../../common/issues';
import { inWords, worded } from '../../common/messages';
import { Plan } from '../../mappings/plan';
import { reviewPlan } from '../../mappings/review';
import { readEdits, type MappingEdit } from '../../setup/edits/schema';
import { pickServer } from '../../setup/edits/server-edits';
import type { Mapping } from '../../setup/views/mappings';
import { RECORDERS } from '../../setup/views/server-folders';
import type { RecorderServer } from '../../setup/views/servers';
import { checkRevision } from '../../stores/file-snapshot';
import type { Snapshot } from '../../stores/setup-store';
import { requireAllCameras } from '../access';
import { setupOf, type GatewayContext } from '../context';
import { mappingShape, patchOf, shapeOf } from './mapping-shape';
import { API, BY_ID, pageOf, paging, route, type Call, type Route } from './route';
import { REST_TEXTS } from './texts';

const [MAPPINGS, SERVERS] = [`${API}/configuration/action-mappings`, `${API}/configuration/servers`];

type AnyCall = Call<unknown, unknown, unknown>;

const server = z.strictObject({
  id: z.union([z.int(), z.string()]),
  product: z.enum(RECORDERS),
  alias: z.string(),
  host: z.string().regex(/^[^\s/]*$/, issue(REST_TEXTS.expectedHost())),
  user: z.string(),
  password: z.string().describe('Masked when it is read. Written back so, it stays as it is.'),
  enabled: z.boolean(),
  deactivate_echo: z.boolean(),
  deactivate_live_check: z.boolean(),
});
const BY_PRODUCT_AND_ID = { product: z.enum(RECORDERS), id: z.string().describe('Its id, or its alias.') };
const written = z.object({
  success: z.literal(true),
  message: z.string(),
  revision: z.string(),
  warnings: z.array(z.string()),
});
const mappingBody = mappingShape.partial({ id: true });

const serverOf = ({ deactivateEcho, deactivateLiveCheck, ...rest }: RecorderServer): z.infer<typeof server> => ({
  ...rest,
  deactivate_echo: deactivateEcho,
  deactivate_live_check: deactivateLiveCheck,
});
const serverPatch = ({ deactivate_echo, deactivate_live_check, ...rest }: Partial<z.infer<typeof server>>): object => ({
  ...rest,
  deactivateEcho: deactivate_echo,
  deactivateLiveCheck: deactivate_live_check,
});

function mappingIn(snapshot: Snapshot, wanted: number): Mapping {
  const found = snapshot.mappings().find(({ id }) => id === wanted);
  if (found) return found;
  throw new GeviError('NOT_FOUND', REST_TEXTS.unknownMapping({ id: wanted }));
}

export function setupRoutes(context: GatewayContext): Route[] {
  const { audit, settings, traffic } = context.site;
  const { catalog } = traffic.dialect;
  const read = async ({ caller, setHeader }: AnyCall): Promise<Snapshot> => {
    requireAllCameras(caller.grant);
    const snapshot = await setupOf(context).read();
    setHeader('etag', `"${snapshot.revision}"`);
    return snapshot;
  };
  const write = async (
    { caller: { cause, recheck }, revision, setHeader }: AnyCall,
    edit: object,
  ): Promise<z.infer<typeof written>> => {
    const [store, edits] = [setupOf(context), readEdits(edit)];
    const result = await audit.write(edits, settings.name, cause, false, () =>
      store.edit(edits, { revision, lastCheck: recheck }),
    );
    setHeader('etag', `"${result.revision}"`);
    const message =
      result.changes.length === 0
        ? 'Nothing has changed.'
        : "The gateway's setup file is written. The server runs it once it is imported in GeViSet.";
    return { success: true, message, revision: result.revision, warnings: worded(result.warnings) };
  };
  /** As every other way of changing mappings, it refuses a new error in the check and passes its warnings on. */
  const writeMapping = async (
    call: AnyCall,
    editFor: (snapshot: Snapshot) => object,
  ): Promise<z.infer<typeof written>> => {
    const snapshot = await setupOf(context).read();
    checkRevision(call.revision, snapshot.revision);
    const edit = editFor(snapshot);
    const plan = new Plan();
    for (const each of readEdits(edit)) plan.add(each as MappingEdit, REST_TEXTS.theMapping());
    const { review } = reviewPlan(snapshot.file().setup, plan, catalog);
    if (review.problems[0]) throw new GeviError('BAD_EDIT', review.problems[0].text);
    return { ...(await write(call, edit)), warnings: review.warnings.map(({ text }) => inWords(text)) };
  };
  const WRITES = { role: 'administrator', needsRevision: true, reply: written } as const;
  return [
    route({
      id: 'listMappings',
      method: 'GET',
      path: `${MAPPINGS}/export`,
      role: 'viewer',
      isCompatible: true,
      summary: "The setup's action mappings, with its revision as ETag",
      query: paging(),
      reply: z.object({ total_mappings: z.int(), mappings: z.array(mappingShape) }),
      async answer(call) {
        const all = (await read(call)).mappings();
        return { total_mappings: all.length, mappings: pageOf(all, call.query).map(shapeOf) };
      },
    }),
    route({
      id: 'getMapping',
      method: 'GET',
      path: `${MAPPINGS}/{id}`,
      role: 'viewer',
      isCompatible: true,
      summary: 'One mapping',
      params: BY_ID,
      reply: mappingShape,
      answer: async (call) => shapeOf(mappingIn(await read(call), call.params.id)),
    }),
    route({
      ...WRITES,
      id: 'createMapping',
      method: 'POST',
      path: MAPPINGS,
      summary: 'Add a mapping at the end',
      body: mappingBody,
      answer: (call) =>
        writeMapping(call, (snapshot) => {
          const id = (snapshot.mappings().at(-1)?.id ?? 0) + 1;
          if ((call.body.id ?? id) !== id) call.warn(REST_TEXTS.idNotUsed({ id }));
          return { op: 'create-mapping', mapping: patchOf(call.body, catalog) };
        }),
    }),
    route({
      ...WRITES,
      id: 'updateMapping',
      method: 'PUT',
      path: `${MAPPINGS}/{id}`,
      summary: 'Replace a mapping',
      params: BY_ID,
      body: mappingBody,
      answer(call) {
        const { id } = call.params;
        if ((call.body.id ?? id) !== id) throw new GeviError('BAD_INPUT', REST_TEXTS.otherMappingId());
        return writeMapping(call, (snapshot) => ({
          op: 'update-mapping',
          id,
          mapping: patchOf(call.body, catalog, mappingIn(snapshot, id)),
        }));
      },
    }),
    route({
      ...WRITES,
      id: 'deleteMapping',
      method: 'DELETE',
      path: `${MAPPINGS}/{id}`,
      summary: 'Delete a mapping; the later ones move up',
      params: BY_ID,
      answer: (call) => write(call, { op: 'delete-mapping', id: call.params.id }),
    }),
    route({
      id: 'listServers',
      method: 'GET',
      path: SERVERS,
      role: 'administrator',
      summary: "The setup's recorders, with its revision as ETag",
      query: paging(),
      reply: z.object({ servers: z.array(server), total: z.int() }),
      async answer(call) {
        const all = (await read(call)).servers();
        return { servers: pageOf(all, call.query).map(serverOf), total: all.length };
      },
    }),
    route({
      ...WRITES,
      id: 'createServer',
      method: 'POST',
      path: SERVERS,
      summary: 'Add a recorder',
      body: server.partial().required({ alias: true, host: true }),
      answer(call) {
        if (call.body.id !== undefined) call.warn(REST_TEXTS.serverIdNotUsed());
        return write(call, { op: 'create-server', server: serverPatch(call.body) });
      },
    }),
    route({
      ...WRITES,
      id: 'updateServer',
      method: 'PUT',
      path: `${SERVERS}/{product}/{id}`,
      summary: 'Change the given fields of a recorder',
      params: BY_PRODUCT_AND_ID,
      body: server.partial(),
      async answer(call) {
        const { id, product } = pickServer(
          (await setupOf(context).read()).servers(),
          call.params.id,
          call.params.product,
        );
        if (String(call.body.id ?? id) !== String(id) || (call.body.product ?? product) !== product)
          throw new GeviError('BAD_INPUT', REST_TEXTS.otherServerId());
        return write(call, { op: 'update-server', ...call.params, server: serverPatch(call.body) });
      },
    }),
    route({
      ...WRITES,
      id: 'deleteServer',
      method: 'DELETE',
      path: `${SERVERS}/{product}/{id}`,
      summary: 'Delete a recorder that no mapping sends to, or with force any',
      params: BY_PRODUCT_AND_ID,
      query: { force: z.enum(['true', 'false']).optional() },
      answer: (call) => write(call, { op: 'delete-server', ...call.params, force: call.query.force === 'true' }),
    }),
  ];
}

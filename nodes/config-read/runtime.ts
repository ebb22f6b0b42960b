import { isDeepStrictEqual } from 'node:util';
import { z } from 'zod';
import { GeviError } from '../../src/common/errors';
import { issue } from '../../src/common/issues';
import { worded, type Message } from '../../src/common/messages';
import { readPayload, wordIn } from '../../src/common/payload';
import { withPayload } from '../../src/common/payload-fields';
import { isRecord } from '../../src/common/records';
import { unusedFields } from '../../src/common/unused';
import { choice, field, flag, validate } from '../../src/common/validation';
import { quoted } from '../../src/common/wording';
import type { Disclosure } from '../../src/setup/secrets';
import { querySetup, SETUP_VIEWS } from '../../src/stores/queries';
import type { SetupStore, Snapshot } from '../../src/stores/setup-store';
import type { Msg } from '../common/msgs';
import { checksFor } from '../common/node-checks';
import type { NodeHost } from '../common/node-host';
import { SetupSource, sourceSchema } from '../common/setup-source';
import { backupPayload, backupSchema } from './backup';
import { TEXTS } from './texts';

const SELECTS = [...SETUP_VIEWS, 'diff', 'backup'] as const;
const querySchema = z.object({
  select: field(choice(SELECTS).optional()),
  path: field(z.union([z.string(), z.array(z.string())], issue(TEXTS.expectedText())).optional()),
});
const settingsSchema = z.object({
  ...sourceSchema.shape,
  ...querySchema.shape,
  ...backupSchema.shape,
  watch: flag(false),
});

const PAYLOAD_FIELDS = ['select', 'path', 'setup', 'file', 'filename', 'folder', 'reveal', 'watch'];

/** Any payload sets a read off, so only what looks like a query or a setup is named. */
function unusedInPayload(
  payload: unknown,
  { select, path }: z.infer<typeof querySchema>,
  takesSetup: boolean,
): Message[] {
  const isPath = (value: unknown): boolean =>
    (select === 'path' || select === 'find') && isDeepStrictEqual(value, path);
  if (isRecord(payload)) {
    const used = Object.entries({
      select: wordIn(payload.select) === select,
      path: isPath(payload.path),
      setup: takesSetup,
    });
    return unusedFields(
      payload,
      used.flatMap(([name, isUsed]) => (isUsed ? name : [])),
      PAYLOAD_FIELDS,
    );
  }
  if (typeof payload !== 'string' || isPath(payload) || wordIn(payload) === select) return [];
  if (payload.includes('\0')) return [TEXTS.setupNotUsed()];
  const isQuery = SELECTS.some((word) => word === wordIn(payload)) || /^[a-z][\w ]*(\/[\w ]+)+$/i.test(payload);
  return isQuery ? [TEXTS.textNotUsed({ text: quoted(payload) })] : [];
}

/** Node-RED's file nodes set `msg.filename` too, so it is ours only where the node has a folder. */
function unusedInMsg({ select, reveal, filename }: Msg, { file, folder }: z.infer<typeof sourceSchema>): Message[] {
  const given = { select, reveal, ...(file && folder && { filename }) };
  return unusedFields(given, [], Object.keys(given));
}

function emitChanges(host: NodeHost, store: SetupStore | undefined, disclosure: Disclosure): void {
  if (!store) throw new GeviError('BAD_SETTINGS', TEXTS.nothingToWatch());
  let last: Snapshot | undefined;
  const stop = store.watch({
    changed: (snapshot) => {
      const { revision } = snapshot;
      const changes = last && last.revision !== revision ? snapshot.changesSince(last, disclosure) : undefined;
      last = snapshot;
      snapshot.warnings.forEach(host.warnOnce);
      host.status.showActivity(changes ? TEXTS.changed() : TEXTS.watching());
      if (changes) host.send({ topic: 'changed', payload: { changes: worded(changes), revision }, revision });
    },
    failed: (error) => host.report(error),
  });
  host.onClose(stop);
}

export const checksOf = checksFor(settingsSchema, ({ watch, server, file }) => [
  () => {
    if (watch && !server && file === undefined) throw new GeviError('BAD_SETTINGS', TEXTS.nothingToWatch());
  },
]);

export function start(host: NodeHost): void {
  const settings = host.settings(settingsSchema);
  const source = new SetupSource(host, settings);
  if (settings.watch) emitChanges(host, source.fixed, settings);

  host.onInput(async (msg) => {
    const isSetup = Buffer.isBuffer(msg.payload) && (source.takesBuffers || settings.select === 'diff');
    const payload = isSetup ? msg.payload : readPayload(msg.payload);
    const takesPath = settings.select === 'path' || settings.select === 'find';
    const fields = withPayload(
      { select: settings.select, path: settings.path },
      payload,
      takesPath ? 'path' : undefined,
    );
    const { path, select = path === undefined ? 'tree' : 'path' } = validate(
      querySchema,
      fields,
      'BAD_INPUT',
      'msg.payload',
    );
    if (select === 'diff' && source.takesBuffers) throw new GeviError('BAD_INPUT', TEXTS.nothingToCompare());
    // Whoever sends the msg may ask for a view, but not for files.
    if (select === 'backup' && settings.select !== select) throw new GeviError('BAD_INPUT', TEXTS.backupFromMsg());
    const takesSetup = source.takesBuffers || select === 'diff';
    const unused = [...unusedInPayload(payload, { select, path }, takesSetup), ...unusedInMsg(msg, settings)];
    unused.forEach(host.warnOnce);
    const bytes = isRecord(payload) ? payload.setup : msg.payload;
    const store = await source.storeFor(msg, bytes, 'msg.payload');
    const snapshot = await store.read();
    snapshot.warnings.forEach(host.warnOnce);
    if (select === 'diff') {
      const earlier = await source.earlier(bytes).read();
      msg.payload = { changes: worded(snapshot.changesSince(earlier, settings)), revision: snapshot.revision };
    } else if (select === 'backup') {
      msg.payload = await backupPayload(host, settings, source, store, snapshot);
    } else {
      msg.payload = querySetup(snapshot, select, { path, reveal: settings.reveal });
    }
    msg.revision = snapshot.revision;
    host.status.showActivity(select === 'backup' ? TEXTS.backedUp() : TEXTS.read());
    return msg;
  });
}

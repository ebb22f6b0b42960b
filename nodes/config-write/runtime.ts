import { z } from 'zod';
import { GeviError, within } from '../../src/common/errors';
import { worded, type Message } from '../../src/common/messages';
import { nearest } from '../../src/common/nearest';
import { onOrOff, readPayload } from '../../src/common/payload';
import { isList, isRecord } from '../../src/common/records';
import { Turns } from '../../src/common/turns';
import { unusedFields } from '../../src/common/unused';
import { field, flag, isBlank, validate } from '../../src/common/validation';
import { excerpt } from '../../src/common/wording';
import { readEdits } from '../../src/setup/edits/schema';
import { querySetup } from '../../src/stores/queries';
import { checksFor } from '../common/node-checks';
import type { NodeHost } from '../common/node-host';
import { SetupSource, sourceSchema } from '../common/setup-source';
import { TEXTS } from './texts';

const settingsSchema = z.object({ ...sourceSchema.shape, dryRun: flag(false), edits: field(z.unknown().optional()) });
const msgSchema = z.object({ revision: field(z.string().optional()), dryRun: flag(false) });

const MSG_FIELDS = ['revision', 'dryRun', 'setup', 'filename', 'edits', 'reveal'];

/** Any payload sets the node's own edits off. That of a read or a write has a revision, which is no request. */
function unusedBesideOwnEdits(payload: unknown): Message[] {
  const [first] = isList(payload) ? payload : [payload];
  if (!isRecord(first)) return [];
  return 'op' in first
    ? [TEXTS.editsNotUsed()]
    : unusedFields(first, 'changes' in first ? ['revision'] : [], MSG_FIELDS);
}

/** Whoever asks for a dry run in the wrong spelling or place must not get a write. */
function refuseStrayDryRun(msg: object, payload: unknown): void {
  for (const [place, fields] of Object.entries({ msg, 'msg.payload': payload })) {
    const stray = Object.entries(isRecord(fields) ? fields : {}).find(
      ([name, value]) =>
        nearest(name.replace(/[-_ ]/g, ''), ['dryRun', 'isDryRun'], 1) && !isBlank(value) && onOrOff(value) !== false,
    );
    if (stray) throw new GeviError('BAD_INPUT', TEXTS.strayDryRun({ name: `${place}.${excerpt(stray[0])}` }));
  }
}

const ownEditsOf = ({ edits }: z.infer<typeof settingsSchema>): ReturnType<typeof readEdits> | undefined =>
  edits === undefined ? undefined : within(TEXTS.ownEdits(), () => readEdits(readPayload(edits)));

export const checksOf = checksFor(settingsSchema, (settings) => [() => ownEditsOf(settings)]);

export function start(host: NodeHost): void {
  const settings = host.settings(settingsSchema);
  const source = new SetupSource(host, settings);
  const ownEdits = ownEditsOf(settings);
  const turns = new Turns();

  host.onInput((msg) =>
    turns.take('write', async () => {
      const edits = ownEdits ?? readEdits(readPayload(msg.payload));
      const asked = validate(msgSchema, msg, 'BAD_INPUT', TEXTS.theMsg());
      const dryRun = settings.dryRun || asked.dryRun;
      if (!dryRun) refuseStrayDryRun(msg, ownEdits && readPayload(msg.payload));
      const used = {
        revision: true,
        dryRun: dryRun === asked.dryRun,
        setup: source.takesBuffers,
        // Node-RED's file nodes set it too, so it is ours only where the node has a folder.
        filename: !(settings.file && settings.folder),
      };
      unusedFields(
        msg,
        Object.entries(used).flatMap(([name, isUsed]) => (isUsed ? name : [])),
        MSG_FIELDS,
      ).forEach(host.warnOnce);
      if (ownEdits) unusedBesideOwnEdits(readPayload(msg.payload)).forEach(host.warnOnce);
      const store = await source.storeFor(msg, msg.setup, 'msg.setup');
      const result = await source.audit.write(edits, source.nameOf(store), host.causeOf(msg), dryRun, () =>
        source.edit(
          store,
          edits,
          { revision: asked.revision, dryRun, reveal: settings.reveal },
          host.causeOf(msg).user,
        ),
      );
      if (source.takesBuffers) msg.setup = querySetup(await store.read(), 'raw', {});
      msg.payload = worded(result);
      msg.revision = result.revision;
      host.status.showActivity(
        dryRun ? TEXTS.dryRun() : result.changes.length > 0 ? TEXTS.written() : TEXTS.unchanged(),
        dryRun ? 'blue' : 'green',
      );
      return msg;
    }),
  );
}

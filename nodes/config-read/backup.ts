import { dirname, join, parse } from 'node:path';
import { z } from 'zod';
import { findPath, stateFolders } from '../../host/folder';
import { GeviError } from '../../src/common/errors';
import { inWords, worded } from '../../src/common/messages';
import { field, numeric } from '../../src/common/validation';
import { pathSchema } from '../../src/files/read-file';
import type { Disclosure } from '../../src/setup/secrets';
import { backUp } from '../../src/stores/backups';
import { FileStore } from '../../src/stores/file-store';
import type { SetupStore, Snapshot } from '../../src/stores/setup-store';
import type { NodeHost } from '../common/node-host';
import type { SetupSource } from '../common/setup-source';
import { TEXTS } from './texts';

export const backupSchema = z.object({
  backupFolder: field(pathSchema.optional()),
  backupsKept: numeric(z.int().min(2).max(10_000).default(100)),
});
type Settings = z.infer<typeof backupSchema> & Disclosure & { server?: unknown };

function folderOf({ RED }: NodeHost, { backupFolder }: Settings): string {
  if (backupFolder !== undefined) return findPath(RED, backupFolder);
  const [records] = stateFolders(RED);
  if (records === undefined) throw new GeviError('BAD_SETTINGS', TEXTS.noBackupFolder());
  return join(dirname(records), 'gevi-backups');
}

/** Each node has its own series for each setup, so that "since the last backup" means this node's last. */
export async function backupPayload(
  host: NodeHost,
  settings: Settings,
  source: SetupSource,
  store: SetupStore,
  snapshot: Snapshot,
): Promise<object> {
  const path = store instanceof FileStore ? store.path : undefined;
  const { file, isNew, previous, warnings } = await backUp(snapshot, {
    folder: folderOf(host, settings),
    id: JSON.stringify([host.node.id, path ?? settings.server]),
    label: path === undefined ? source.nameOf(store) : parse(path).name,
    kept: settings.backupsKept,
    decode: (bytes) => source.earlier(bytes).read(),
  });
  for (const warning of warnings) host.node.warn(inWords(warning));
  return {
    file,
    isNew,
    previous: previous?.file ?? null,
    changes: previous ? worded(snapshot.changesSince(previous.snapshot, settings)) : null,
    warnings: worded(warnings),
    revision: snapshot.revision,
  };
}

import { mkdir, readdir, rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { asGeviError, GeviError } from '../common/errors';
import { LIMITS } from '../common/limits';
import type { Message } from '../common/messages';
import { Turns } from '../common/turns';
import { fileError } from '../files/file-error';
import { createFile } from '../files/new-file';
import { readLimited } from '../files/read-file';
import { revisionOf } from './file-snapshot';
import type { Snapshot } from './setup-store';
import { TEXTS } from './texts';

/** `LABEL_SERIES_NUMBER_DAY_REVISION.set`. The number gives the order whatever the clock does, and the revision shows damage. */
const NAME = /_([\da-f]{8})_(\d{4,9})_\d{4}-\d\d-\d\d_([\da-f]{8})\.set$/;

const shortRevision = (content: Buffer | string): string => revisionOf(content).slice(0, 8);

interface Series {
  folder: string;
  /** Tells these backups from others in the folder, which are neither read nor removed. */
  id: string;
  /** For people. */
  label: string;
  kept: number;
  decode(bytes: Buffer): Promise<Snapshot>;
}

interface Listed {
  file: string;
  number: number;
  revision: string;
}

interface Backup {
  file: string;
  /** False where the last backup has this content already. */
  isNew: boolean;
  /** The newest sound backup before this call. */
  previous: { file: string; snapshot: Snapshot } | undefined;
  warnings: Message[];
}

/** The newest first. */
async function list({ folder, id }: Series): Promise<Listed[]> {
  let names: string[];
  try {
    await mkdir(folder, { recursive: true, mode: 0o700 });
    names = await readdir(folder);
  } catch (error) {
    throw fileError(error, 'write into', folder);
  }
  const wanted = shortRevision(id);
  return names
    .flatMap((name) => {
      const [, series, number, revision = ''] = NAME.exec(name) ?? [];
      return series === wanted ? { file: join(folder, name), number: Number(number), revision } : [];
    })
    .sort((a, b) => b.number - a.number);
}

async function newestSound(listed: Listed[], series: Series, warnings: Message[]): Promise<Backup['previous']> {
  for (const { file, revision } of listed) {
    try {
      const bytes = await readLimited(file, LIMITS.setBytes);
      if (shortRevision(bytes) !== revision) throw new GeviError('BAD_FILE', TEXTS.backupChanged());
      return { file, snapshot: await series.decode(bytes) };
    } catch (error) {
      warnings.push(TEXTS.backupDamaged({ path: file, cause: asGeviError(error).problem }));
    }
  }
  return undefined;
}

async function save(bytes: Buffer, { folder, id, label }: Series, number: number): Promise<string> {
  const name = [
    (label.match(/[\p{L}\p{N}]+/gu) ?? ['setup']).join('-').slice(0, 40),
    shortRevision(id),
    String(number).padStart(4, '0'),
    new Date().toISOString().slice(0, 10),
    shortRevision(bytes),
  ].join('_');
  const { file } = await createFile(folder, `${name}.set`, async (path) => {
    // It holds passwords. The empty file that is there has the usual mode.
    await rm(path);
    await writeFile(path, bytes, { flag: 'wx', mode: 0o600 });
  });
  return file;
}

const turns = new Turns();

/** Saves the setup as a new file, unless the last backup is the same. No backup is ever written over. */
export function backUp(snapshot: Snapshot, series: Series): Promise<Backup> {
  return turns.take(series.id, async () => {
    const { bytes } = snapshot.file();
    const listed = await list(series);
    const warnings: Message[] = [];
    const previous = await newestSound(listed, series, warnings);
    if (previous?.snapshot.revision === snapshot.revision && warnings.length === 0)
      return { file: previous.file, isNew: false, previous, warnings };
    const file = await save(bytes, series, (listed[0]?.number ?? 0) + 1);
    // Damaged ones that were passed over must not push the sound ones out.
    for (const old of listed.slice(warnings.length + series.kept - 1))
      await rm(old.file, { force: true }).catch((error: unknown) =>
        warnings.push(TEXTS.backupStays({ path: old.file, cause: asGeviError(error).problem })),
      );
    return { file, isNew: true, previous, warnings };
  });
}

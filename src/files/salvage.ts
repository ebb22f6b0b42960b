// Carries what has survived of a pack's folder over into one that was restored from a backup.
import { existsSync } from 'node:fs';
import { cp, link, mkdir, readdir, readFile, rename, rm } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { z } from 'zod';
import { unlessRefused } from '../common/errors';
import { parseJson } from '../common/json';
import { defineTexts, type Message } from '../common/messages';
import { fileError, unlessMissing } from './file-error';
import { replaceFile } from './safe-write';

const TEXTS = defineTexts('salvage', {
  damaged: {
    en: '{path} is damaged, and was not taken over.',
    de: '{path} ist beschädigt und wurde nicht übernommen.',
  },
  olderRecord: {
    en: '{path} was not taken over, since the restored site has run and has a newer record. Check by hand the alarms, areas and disabled mappings that changed after the backup.',
    de: '{path} wurde nicht übernommen, weil die wiederhergestellte Anlage schon lief und einen neueren Datensatz hat. Prüfen Sie von Hand die Alarme, Bereiche und deaktivierten Mappings, die sich nach der Sicherung geändert haben.',
  },
  otherHistory: {
    en: "{path} is a history that was begun anew. The backup's history was kept. Load the server's present setup into it.",
    de: '{path} ist ein neu begonnener Verlauf. Der Verlauf der Sicherung wurde behalten. Laden Sie das heutige Setup des Servers hinein.',
  },
});

const NEWLINE = 0x0a;
const RECORD_FILE = /\.json(?:\.recent)?$/;
const recordSchema = z.object({ revision: z.number() });
const indexSchema = z.object({ line: z.string(), revisions: z.array(z.object({ number: z.number() })) });

export interface Salvaged {
  /** The counts of those that were newer than the backup's. */
  journalMonths: number;
  histories: number;
  records: number;
  warnings: Message[];
}

type Paths = [old: string, restored: string];

const read = (path: string): Promise<Buffer | undefined> =>
  readFile(path)
    .catch(unlessMissing)
    .catch((error: unknown) => Promise.reject(fileError(error, 'read', path)));

async function readJson<T>(path: string, schema: z.ZodType<T>): Promise<T | undefined> {
  const text = String(await read(path));
  return schema.safeParse(unlessRefused(() => parseJson(text))).data;
}

const within = ([old, restored]: Paths, name: string): Paths => [join(old, name), join(restored, name)];

async function entriesIn(paths: Paths, kind: 'isFile' | 'isDirectory'): Promise<Paths[]> {
  const entries = await readdir(paths[0], { withFileTypes: true })
    .catch(unlessMissing)
    .catch((error: unknown) => Promise.reject(fileError(error, 'read', paths[0])));
  return (entries ?? []).filter((entry) => entry[kind]()).map(({ name }) => within(paths, name));
}

/** A crash or a backup may have cut the last line off. */
const wholeLines = (bytes: Buffer = Buffer.of()): Buffer => bytes.subarray(0, bytes.lastIndexOf(NEWLINE) + 1);
const lastLine = (lines: Buffer): Buffer => lines.subarray(lines.lastIndexOf(NEWLINE, -2) + 1);

function sharedStart(a: Buffer, b: Buffer): number {
  let length = 0;
  while (length < a.length && a[length] === b[length]) length++;
  return wholeLines(a.subarray(0, length)).length;
}

/** In front of what the restored site has written since. Each line begins with its time. */
function placeOf(lines: Buffer, kept: Buffer, earliest: number): number {
  let place = kept.length;
  while (place > earliest) {
    const line = lastLine(kept.subarray(0, place));
    if (line.compare(lines) <= 0) break;
    place -= line.length;
  }
  return place;
}

/** What has survived may go on from the backup, end before it, or have begun anew after the folder was lost. */
async function joinMonth([old, restored]: Paths): Promise<boolean> {
  const [survived, kept] = [wholeLines(await read(old)), wholeLines(await read(restored))];
  if (kept.includes(lastLine(survived))) return false;
  const end = lastLine(kept);
  const at = end.length > 0 ? survived.lastIndexOf(end) : -1;
  const known = at < 0 ? sharedStart(survived, kept) : at + end.length;
  const news = survived.subarray(known);
  const place = at < 0 ? placeOf(news, kept, known) : kept.length;
  await replaceFile(restored, Buffer.concat([kept.subarray(0, place), news, kept.subarray(place)]));
  return true;
}

async function copy([old, restored]: Paths): Promise<void> {
  await replaceFile(restored, (await read(old)) ?? Buffer.of());
}

async function takeHistory(folder: Paths, warnings: Message[]): Promise<boolean> {
  const index = within(folder, 'index.json');
  const [survived, kept] = await Promise.all(index.map((path) => readJson(path, indexSchema)));
  if (!survived || (kept && kept.line !== survived.line)) {
    warnings.push((survived ? TEXTS.otherHistory : TEXTS.damaged)({ path: folder[0] }));
    return false;
  }
  const newest = (each: typeof kept): number => each?.revisions.at(-1)?.number ?? 0;
  if (newest(survived) < newest(kept)) return false;
  for (const file of await entriesIn(folder, 'isFile')) if (file[0].endsWith('.gz')) await copy(file);
  await copy(index);
  return newest(survived) > newest(kept);
}

/** A link keeps the file's time of birth. A copy counts as restored, and so as stale. */
async function takeRecord([old, restored]: Paths, warnings: Message[]): Promise<boolean> {
  const [survived, kept] = await Promise.all([old, restored].map((path) => readJson(path, recordSchema)));
  if (!survived) warnings.push(TEXTS.damaged({ path: old }));
  const isOlder = survived !== undefined && survived.revision < (kept?.revision ?? 0);
  if (isOlder) warnings.push(TEXTS.olderRecord({ path: old }));
  if (!survived || isOlder) return false;
  const temporary = `${restored}.salvaged`;
  try {
    await mkdir(dirname(restored), { recursive: true });
    await rm(temporary, { force: true });
    await link(old, temporary).catch(() => cp(old, temporary, { preserveTimestamps: true }));
    await rename(temporary, restored);
    // A rename between two links to one file does nothing.
    await rm(temporary, { force: true });
  } catch (error) {
    throw fileError(error, 'write', restored);
  }
  return survived.revision > (kept?.revision ?? 0);
}

/** Nothing of the backup is lost, `old` stays as it is, and a second run changes nothing. */
export async function salvage(old: string, restored: string): Promise<Salvaged> {
  const result: Salvaged = { journalMonths: 0, histories: 0, records: 0, warnings: [] };
  const part = (name: string): Paths => within([old, restored], name);
  for (const journal of await entriesIn(part('gevi-journal'), 'isDirectory'))
    for (const file of await entriesIn(journal, 'isFile')) {
      if (file[0].endsWith('.jsonl')) result.journalMonths += Number(await joinMonth(file));
      else if (!existsSync(file[1])) await copy(file);
    }
  for (const history of await entriesIn(part('gevi-history'), 'isDirectory'))
    result.histories += Number(await takeHistory(history, result.warnings));
  for (const record of await entriesIn(part('gevi-state'), 'isFile'))
    if (RECORD_FILE.test(record[0])) result.records += Number(await takeRecord(record, result.warnings));
  return result;
}

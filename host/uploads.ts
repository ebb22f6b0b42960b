// Files that were uploaded in the editor. A server node names one as `upload:ID/NAME`, so the flows hold none of its content.
import { cpSync, existsSync, mkdirSync, mkdtempSync, writeFileSync } from 'node:fs';
import { readdir, readFile, rm, stat } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import type { NodeAPI } from 'node-red';
import { GeviError } from '../src/common/errors';
import { shortHash } from '../src/common/hash';
import { MEGABYTE } from '../src/common/limits';
import { isRecord } from '../src/common/records';
import { Turns } from '../src/common/turns';
import { fileError } from '../src/files/file-error';
import { pathSchema } from '../src/files/read-file';
import { replaceFile } from '../src/files/safe-write';
import { findPath, packFolders } from './folder';
import { TEXTS } from './texts';

const UPLOAD_PROPERTIES = ['inventoryFile', 'catalogFile', 'setupFile'];
const PATH_PROPERTIES = [...UPLOAD_PROPERTIES, 'auditFile', 'protoDir'];
const REFERENCE = /^upload:([\da-f]{16})\/(\w[\w.-]{0,99})$/;
const ROOM = { disk: 512 * MEGABYTE, storage: 8 * MEGABYTE, files: 1000 };
const COPIES = 'geviUploads';

interface HostSettings {
  readOnly?: boolean;
  storageModule?: unknown;
  get(key: string): unknown;
  set(key: string, value: unknown): Promise<void>;
}

const settingsOf = (RED: NodeAPI): HostSettings => RED.settings;
let spareFolder: string | undefined;

function folderOf(RED: NodeAPI): string {
  const [home] = packFolders(RED);
  return home === undefined
    ? (spareFolder ??= mkdtempSync(join(tmpdir(), 'gevi-files-')))
    : resolve(home, 'gevi-files');
}

/** A hosted Node-RED keeps its flows in a database, and may start with an empty disk. It keeps its settings there too. */
function copiesOf(RED: NodeAPI): Record<string, unknown> | undefined {
  const settings = settingsOf(RED);
  if (!settings.storageModule) return undefined;
  const copies = settings.get(COPIES);
  return isRecord(copies) ? { ...copies } : {};
}

/** Where it cannot be copied, it is used in its former place. */
function broughtOver(former: string, path: string): string {
  try {
    cpSync(dirname(former), dirname(path), { recursive: true, preserveTimestamps: true });
    return path;
  } catch {
    return former;
  }
}

function pathOf(RED: NodeAPI, id: string, name: string): string {
  const path = join(folderOf(RED), id, name);
  if (existsSync(path)) return path;
  const former = packFolders(RED)
    .map((folder) => join(folder, 'gevi-files', id, name))
    .find((each) => existsSync(each));
  const copy = copiesOf(RED)?.[id];
  if (former !== undefined) return broughtOver(former, path);
  if (typeof copy === 'string') {
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, Buffer.from(copy, 'base64'), { mode: 0o600 });
  }
  return path;
}

/** A server node's properties, with the full paths of its uploads and other files. */
export function withUploads<Config extends object>(RED: NodeAPI, config: Config): Config {
  const paths = Object.entries(config).flatMap(([property, value]): [string, string][] => {
    if (!PATH_PROPERTIES.includes(property)) return [];
    const path = pathSchema.safeParse(value).data;
    if (!path) return [];
    const [, id, name] = (UPLOAD_PROPERTIES.includes(property) && REFERENCE.exec(path)) || [];
    return [[property, id && name ? pathOf(RED, id, name) : findPath(RED, path)]];
  });
  return { ...config, ...Object.fromEntries(paths) };
}

function idsInUse(RED: NodeAPI): (id: string) => boolean {
  let flows = '';
  RED.nodes.eachNode(
    (node) =>
      (flows +=
        JSON.stringify(node)
          .match(/upload:[\da-f]{16}/g)
          ?.join() ?? ''),
  );
  return (id) => flows.includes(id);
}

/** The oldest of those that no deployed flow names go first. */
function surplus(sizes: [id: string, bytes: number][], room: number, isInUse: (id: string) => boolean): string[] {
  let [bytes, count] = [sizes.reduce((sum, [, size]) => sum + size, 0), sizes.length];
  const gone: string[] = [];
  for (const [id, size] of sizes) {
    if (isInUse(id) || (bytes <= room && count < ROOM.files)) continue;
    gone.push(id);
    [bytes, count] = [bytes - size, count - 1];
  }
  if (bytes <= room && count < ROOM.files) return gone;
  throw new GeviError(
    'LIMIT_EXCEEDED',
    TEXTS.uploadsFull({ disk: ROOM.disk / MEGABYTE, hosted: ROOM.storage / MEGABYTE }),
  );
}

async function sizesIn(folder: string): Promise<[string, number][]> {
  const ids = (await readdir(folder).catch(() => [])).filter((id) => /^[\da-f]{16}$/.test(id));
  const found = [];
  for (const id of ids) {
    const files = await Promise.all((await readdir(join(folder, id))).map((name) => stat(join(folder, id, name))));
    found.push({
      id,
      bytes: files.reduce((sum, { size }) => sum + size, 0),
      time: Math.max(0, ...files.map(({ mtimeMs }) => mtimeMs)),
    });
  }
  return found.sort((a, b) => a.time - b.time).map(({ id, bytes }) => [id, bytes]);
}

async function save(RED: NodeAPI, name: string, bytes: Buffer, owner: string): Promise<string> {
  const [folder, copies, isInUse] = [folderOf(RED), copiesOf(RED), idsInUse(RED)];
  let id = shortHash(`${owner} ${name} ${shortHash(bytes)}`);
  // A flow may have edited an earlier upload of the same setup.
  while ((await readFile(pathOf(RED, id, name)).catch(() => bytes)).compare(bytes) !== 0) id = shortHash(id);
  const gone = surplus(await sizesIn(folder), ROOM.disk - bytes.length, isInUse);
  if (copies) {
    const sizes = Object.entries(copies).map(([each, copy]): [string, number] => [
      each,
      Buffer.byteLength(String(copy), 'base64'),
    ]);
    const dropped = surplus(sizes, ROOM.storage - bytes.length, isInUse);
    const kept = Object.entries(copies).filter(([each]) => !dropped.includes(each));
    await settingsOf(RED).set(COPIES, { ...Object.fromEntries(kept), [id]: bytes.toString('base64') });
  }
  for (const each of gone) await rm(join(folder, each), { recursive: true });
  await replaceFile(join(folder, id, name), bytes);
  return `upload:${id}/${name}`;
}

const writers = new Turns();

/** Gives the value for the property of the node `owner`. No earlier upload is changed, so nothing is until the next deploy. */
export async function saveUpload(RED: NodeAPI, wantedName: string, bytes: Buffer, owner: string): Promise<string> {
  if (settingsOf(RED).readOnly) throw new GeviError('FILE_ERROR', TEXTS.readOnly());
  const plain = wantedName
    .normalize('NFD')
    .replace(/\p{M}/gu, '')
    .replace(/[^\w.-]+/g, '_')
    .slice(-80)
    .replace(/^\W+|\.+$/g, '');
  // Windows keeps a few names for its devices.
  const name = /^((con|prn|aux|nul|com\d|lpt\d)(\.|$)|$)/i.test(plain) ? `file_${plain}` : plain;
  return writers
    .take('', () => save(RED, name, bytes, owner))
    .catch((error: unknown) => {
      throw fileError(error, 'write into', folderOf(RED));
    });
}

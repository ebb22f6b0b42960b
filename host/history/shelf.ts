// Where the histories' files are: a folder for each server node, beside the uploads.
import { existsSync, mkdtempSync, readdirSync, readFileSync } from 'node:fs';
import { rename, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import type { NodeAPI } from 'node-red';
import { GeviError } from '../../src/common/errors';
import { MEGABYTE } from '../../src/common/limits';
import { isRecord } from '../../src/common/records';
import { fileError } from '../../src/files/file-error';
import { replaceFile } from '../../src/files/safe-write';
import { packFolders, stateFolders } from '../folder';
import { TEXTS } from './texts';

export interface Shelf {
  /** The most bytes for all histories. */
  readonly room: number;
  folders(): string[];
  names(folder: string): string[];
  /** For messages. */
  pathOf(folder: string, name: string): string;
  read(folder: string, name: string): Buffer | undefined;
  /** Writes the files in their order, and then removes the others. */
  write(folder: string, files: [name: string, bytes: Buffer][], removed: string[]): Promise<void>;
  /** Without `to`, deletes the folder. */
  move(folder: string, to?: string): Promise<void>;
}

const FOLDER = 'gevi-history';
const SETTING = 'geviHistory';
const listing = (path: string): string[] => (existsSync(path) ? readdirSync(path) : []);

class DiskShelf implements Shelf {
  readonly room = 512 * MEGABYTE;

  /** A history that is in one of the later `places` stays there. */
  constructor(
    private readonly places: string[],
    private readonly isReadOnly: boolean,
  ) {}

  folders(): string[] {
    return [...new Set(this.places.flatMap(listing))].filter((name) => /^[\da-f]{16}$/.test(name));
  }

  names(folder: string): string[] {
    return listing(this.pathOf(folder, ''));
  }

  pathOf(folder: string, name: string): string {
    const paths = this.places.map((place) => join(place, folder));
    return join(paths.find((path) => existsSync(path)) ?? paths[0] ?? '', name);
  }

  read(folder: string, name: string): Buffer | undefined {
    const path = this.pathOf(folder, name);
    try {
      return existsSync(path) ? readFileSync(path) : undefined;
    } catch (error) {
      throw fileError(error, 'read', path);
    }
  }

  async write(folder: string, files: [string, Buffer][], removed: string[]): Promise<void> {
    this.checkWritable();
    for (const [name, bytes] of files) await replaceFile(this.pathOf(folder, name), bytes);
    // What cannot be removed now is removed with a later revision.
    for (const name of removed) await rm(this.pathOf(folder, name), { force: true }).catch(() => undefined);
  }

  async move(folder: string, to?: string): Promise<void> {
    this.checkWritable();
    const path = this.pathOf(folder, '');
    try {
      if (to !== undefined) await rename(path, join(dirname(path), to));
      else for (const place of this.places) await rm(join(place, folder), { recursive: true, force: true });
    } catch (error) {
      throw fileError(error, 'write', path);
    }
  }

  private checkWritable(): void {
    if (this.isReadOnly) throw new GeviError('FILE_ERROR', TEXTS.readOnly());
  }
}

interface HostSettings {
  readOnly?: boolean;
  storageModule?: unknown;
  get(key: string): unknown;
  set(key: string, value: unknown): Promise<void>;
}

/** A hosted Node-RED may start with an empty disk, but keeps its settings in a database. */
class SettingsShelf implements Shelf {
  readonly room = 8 * MEGABYTE;

  constructor(private readonly settings: HostSettings) {}

  folders(): string[] {
    return Object.keys(this.all());
  }

  names(folder: string): string[] {
    return Object.keys(this.filesIn(folder));
  }

  pathOf(folder: string, name: string): string {
    return `${SETTING}/${folder}/${name}`;
  }

  read(folder: string, name: string): Buffer | undefined {
    const text = this.filesIn(folder)[name];
    return typeof text === 'string' ? Buffer.from(text, 'base64') : undefined;
  }

  write(folder: string, files: [string, Buffer][], removed: string[]): Promise<void> {
    const kept = Object.entries(this.filesIn(folder)).filter(([name]) => !removed.includes(name));
    const written = files.map(([name, bytes]): [string, unknown] => [name, bytes.toString('base64')]);
    return this.save({ ...this.all(), [folder]: Object.fromEntries([...kept, ...written]) });
  }

  move(folder: string, to?: string): Promise<void> {
    const { [folder]: files, ...others } = this.all();
    return this.save(to === undefined ? others : { ...others, [to]: files });
  }

  /** Node-RED keeps a value in memory even where it could not store it. */
  private async save(all: object): Promise<void> {
    if (this.settings.readOnly) throw new GeviError('FILE_ERROR', TEXTS.readOnly());
    const before = this.all();
    try {
      await this.settings.set(SETTING, all);
    } catch (error) {
      await this.settings.set(SETTING, before).catch(() => undefined);
      throw fileError(error, 'write', SETTING);
    }
  }

  private all(): Record<string, unknown> {
    const all = this.settings.get(SETTING);
    return isRecord(all) ? all : {};
  }

  private filesIn(folder: string): Record<string, unknown> {
    const files = this.all()[folder];
    return isRecord(files) ? files : {};
  }
}

let spareFolder: string | undefined;

export function shelfOf(RED: NodeAPI): Shelf {
  const settings: HostSettings = RED.settings;
  const places = packFolders(RED).map((folder) => join(folder, FOLDER));
  const hosted = settings.storageModule ? new SettingsShelf(settings) : undefined;
  // GEVI_FOLDER names a disk that lasts, with more room. Histories that began in the settings stay there.
  if (hosted && (!process.env.GEVI_FOLDER?.trim() || hosted.folders().length > 0)) return hosted;
  const spare = (): string => (spareFolder ??= mkdtempSync(join(tmpdir(), `${FOLDER}-`)));
  return new DiskShelf(places.length > 0 ? places : [spare()], places.length > 0 && stateFolders(RED).length === 0);
}

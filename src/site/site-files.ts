import { statSync } from 'node:fs';
import { stat } from 'node:fs/promises';
import type { Catalog } from '../actions/catalog';
import type { DeviceList } from '../actions/devices';
import { asGeviError, GeviError } from '../common/errors';
import type { Message } from '../common/messages';
import { loadCatalog } from '../files/catalog-file';
import { signatureOf } from '../files/polling';
import { Inventory } from '../inventory/inventory';
import { loadInventory } from '../inventory/read-inventory';
import { unlistedCameras } from '../inventory/unlisted';
import { listsDevices } from '../links/defaults';
import type { SiteSettings } from './settings';
import { TEXTS } from './texts';

const WARNINGS_SHOWN = 10;
export const FILE_CHECK_MS = 1000;
const MISSING = 'missing';

type Kind = 'catalog' | 'inventory';
const KINDS: Kind[] = ['catalog', 'inventory'];

type FileSettings = Pick<SiteSettings, 'transport' | 'catalogFile' | 'inventoryFile' | 'inventoryEncoding'>;

interface Followed {
  path: string;
  /** As it was last read, with or without success. */
  signature: string;
  /** As it was last looked at. */
  seen: string;
  /** It could not be opened, as when a spreadsheet program has it locked. */
  isLocked?: boolean;
  /** Why its present content is not in use, where earlier content is. */
  failure?: GeviError;
}

interface Refreshed {
  /** One for each file that was taken on. */
  news: Message[];
  warnings: Message[];
  failures: GeviError[];
}

function signatureNow(path: string): string {
  try {
    return signatureOf(statSync(path));
  } catch {
    return MISSING;
  }
}

function follow(path: string | undefined): Followed | undefined {
  const signature = path && signatureNow(path);
  return path && signature ? { path, signature, seen: signature } : undefined;
}

function noteLock(file: Followed | undefined, { code }: GeviError): void {
  if (file) file.isLocked = code === 'FILE_ERROR' && file.signature !== MISSING;
}

/** A site's catalog and inventory. Both stay the same objects when their files change, since so many hold them. */
export class SiteFiles {
  readonly catalog: Catalog;
  readonly inventory = new Inventory();
  catalogWarnings: Message[] = [];
  /** The inventory file's error, or its warnings. The link works without one. */
  inventoryProblems: (GeviError | Message)[] = [];
  /** Grows whenever either has changed. */
  revision = 0;
  private readonly followed: Record<Kind, Followed | undefined>;

  /** Throws if the catalog cannot be read. */
  constructor(
    private settings: FileSettings,
    private readonly onChange: () => void,
  ) {
    this.followed = { catalog: follow(settings.catalogFile), inventory: follow(settings.inventoryFile) };
    this.catalog = loadCatalog(settings.catalogFile, (warning) => this.catalogWarnings.push(warning)).copy();
    this.startInventory();
  }

  get hasAny(): boolean {
    return KINDS.some((kind) => this.followed[kind]);
  }

  get hasInventory(): boolean {
    return this.followed.inventory !== undefined;
  }

  /** The lists that have all of the site's devices between them. There are none while one of them is missing. */
  get lists(): DeviceList[] {
    const { file, listing, hasListing } = this.inventory;
    if (this.inventoryProblems[0] instanceof GeviError) return [];
    if (!listsDevices(this.settings.transport)) return [file];
    return hasListing ? [file, listing] : [];
  }

  /** Of cameras that the file's rows refer to. Where the link lists devices, that is known only once it has. */
  get unlistedCameras(): Message[] {
    const [file, listing] = this.lists;
    return (file ? unlistedCameras(file, listing) : []).map((warning) => warning.at(this.settings.inventoryFile ?? ''));
  }

  /** Of files that have become unreadable since they were taken on. */
  get failures(): GeviError[] {
    return KINDS.flatMap((kind) => this.followed[kind]?.failure ?? []);
  }

  /** Takes on other files. Throws, and changes nothing, if the catalog cannot be read. */
  use(settings: FileSettings): void {
    const [before, { revision }] = [this.settings, this];
    if (settings.catalogFile !== before.catalogFile) {
      const followed = follow(settings.catalogFile);
      this.readCatalog(settings.catalogFile);
      this.followed.catalog = followed;
    }
    this.settings = settings;
    if (settings.inventoryFile !== before.inventoryFile || settings.inventoryEncoding !== before.inventoryEncoding) {
      this.followed.inventory = follow(settings.inventoryFile);
      this.startInventory();
    }
    if (this.revision !== revision) this.onChange();
    this.refresh();
  }

  /** Whether a file has changed, and then stayed the same since the last call: half a list would end alarms. */
  async hasSettledChange(): Promise<boolean> {
    const files = KINDS.flatMap((kind) => this.followed[kind] ?? []);
    const now = await Promise.all(files.map(({ path }) => stat(path).then(signatureOf, () => MISSING)));
    const isSettled = files.every(({ seen }, at) => seen === now[at]);
    files.forEach((file, at) => (file.seen = now[at] ?? MISSING));
    return isSettled && files.some(({ seen, signature, isLocked }) => seen !== signature || isLocked);
  }

  /** Reads the files that have changed. What cannot be read leaves the earlier content in use. */
  refresh(): Refreshed {
    const result: Refreshed = { news: [], warnings: [], failures: [] };
    for (const kind of KINDS) {
      const file = this.followed[kind];
      if (!file) continue;
      const signature = signatureNow(file.path);
      const isNews = signature !== file.signature;
      if (!isNews && !file.isLocked) continue;
      file.signature = file.seen = signature;
      try {
        result.warnings.push(...(kind === 'catalog' ? this.readCatalog(file.path) : this.readInventory(file.path)));
        if (kind === 'inventory') result.warnings.push(...this.unlistedCameras);
        result.news.push(TEXTS.readAgain({ path: file.path }));
        file.failure = file.isLocked = undefined;
      } catch (thrown) {
        const error = asGeviError(thrown);
        noteLock(file, error);
        if (kind === 'inventory' && this.inventoryProblems[0] instanceof GeviError) this.inventoryProblems = [error];
        else file.failure = new GeviError(error.code, error.problem.and(TEXTS.earlierContentStays()));
        if (isNews) result.failures.push(file.failure ?? error);
      }
    }
    if (result.news.length > 0) this.onChange();
    return result;
  }

  private readCatalog(path: string | undefined): Message[] {
    const warnings: Message[] = [];
    this.catalog.replaceWith(loadCatalog(path, (warning) => warnings.push(warning)));
    this.revision++;
    return (this.catalogWarnings = warnings);
  }

  private startInventory(): void {
    try {
      this.readInventory(this.settings.inventoryFile);
    } catch (thrown) {
      const error = asGeviError(thrown);
      noteLock(this.followed.inventory, error);
      this.inventoryProblems = [error];
      this.revision++;
      this.inventory.replaceFile({ advice: TEXTS.inventoryUnreadable({ problem: error.problem }) });
    }
  }

  private readInventory(path: string | undefined): Message[] {
    const { list, snapshots, warnings = [] } = (path && loadInventory(path, this.settings.inventoryEncoding)) || {};
    const count = warnings.length - WARNINGS_SHOWN;
    const shown = [...warnings.slice(0, WARNINGS_SHOWN), ...(count > 0 ? [TEXTS.moreWarnings({ count })] : [])];
    const placed = (this.inventoryProblems = shown.map((warning) => warning.at(path ?? '')));
    this.revision++;
    this.inventory.replaceFile({ list, snapshots });
    return placed;
  }
}

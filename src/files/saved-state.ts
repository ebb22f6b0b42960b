import { rename, rm, stat } from 'node:fs/promises';
import { z } from 'zod';
import { messageOf } from '../common/errors';
import { parseJsonFile } from '../common/json';
import { LIMITS } from '../common/limits';
import { validate } from '../common/validation';
import { readLimited } from './read-file';
import { replaceFile } from './safe-write';

/** Between two writes, so that a flood of changes costs few. */
const PAUSE_MS = 20;

/** Where the state goes while its file cannot be written. */
export interface Fallback {
  get(): Promise<unknown>;
  /** `undefined` clears it. */
  set(value: unknown): Promise<unknown>;
}

export interface StatePlace {
  /** Without one, only the fallback is used. */
  path: string | undefined;
  fallback: Fallback;
  warn(text: string): void;
  /** The fallback is used: for this reason, or because there is no `path`. */
  fellBack(reason?: string): void;
}

/** State that outlasts a deploy, a restart and a kill. Nobody waits for a write, except in `flush`. */
export class SavedState<T extends object> {
  private readonly schema: z.ZodType<T & { revision: number }>;
  /** Tells which of file and fallback is newer. */
  private revision = 0;
  private isInFallback = false;
  private isFailing = false;
  /** Set while a change is unsaved. */
  private snapshot: (() => T) | undefined;
  private due: { tick: number; timer?: NodeJS.Timeout } = { tick: Infinity };
  private lastWrite = -Infinity;
  private writing = Promise.resolve();

  constructor(
    private readonly place: StatePlace,
    schema: z.ZodType<T>,
  ) {
    this.schema = schema.and(z.object({ revision: z.int() }));
  }

  /** Never rejects: what cannot be read is set aside with a warning. */
  async load(): Promise<T | undefined> {
    const [inFile, inFallback] = await Promise.all([this.readFile(), this.readFallback()]);
    const newest = (inFallback?.revision ?? -1) > (inFile?.revision ?? -1) ? inFallback : inFile;
    this.isInFallback = inFallback !== undefined;
    this.revision = newest?.revision ?? 0;
    return newest;
  }

  /** Saves what `snapshot` gives then: at once, but no sooner than `pauseMs` after the last write. */
  save(snapshot: () => T, pauseMs = PAUSE_MS): void {
    this.snapshot = snapshot;
    const tick = this.lastWrite + pauseMs;
    if (this.due.tick <= tick) return;
    clearTimeout(this.due.timer);
    this.due = { tick, timer: setTimeout(() => void this.flush(), Math.max(0, tick - performance.now())) };
  }

  /** Resolves when every change so far is saved. */
  flush(): Promise<void> {
    clearTimeout(this.due.timer);
    // Until its turn comes, this write also covers further changes.
    this.due = { tick: -Infinity };
    return (this.writing = this.writing.then(() => this.write()));
  }

  async remove(): Promise<void> {
    const { path, fallback } = this.place;
    this.snapshot = undefined;
    await this.flush();
    await Promise.allSettled([path !== undefined && rm(path, { force: true }), fallback.set(undefined)]);
  }

  private async write(): Promise<void> {
    const { snapshot, place } = this;
    this.snapshot = undefined;
    this.due = { tick: Infinity };
    if (!snapshot) return;
    this.lastWrite = performance.now();
    try {
      const json = JSON.stringify({ ...snapshot(), revision: ++this.revision });
      const isInFile = await this.writeFile(json);
      if (!isInFile || this.isInFallback) await place.fallback.set(isInFile ? undefined : JSON.parse(json));
      this.isInFallback = !isInFile;
      this.isFailing = false;
    } catch (error) {
      if (!this.isFailing) place.warn(`The state cannot be saved, so a deploy may lose it: ${messageOf(error)}`);
      this.isFailing = true;
    }
  }

  private async writeFile(json: string): Promise<boolean> {
    const { path } = this.place;
    try {
      if (path === undefined) this.place.fellBack();
      else await replaceFile(path, Buffer.from(json));
      return path !== undefined;
    } catch (error) {
      this.place.fellBack(messageOf(error));
      return false;
    }
  }

  private check(value: unknown): T & { revision: number } {
    return validate(this.schema, value, 'BAD_FILE', 'its content');
  }

  private async readFile(): Promise<(T & { revision: number }) | undefined> {
    const { path } = this.place;
    if (path === undefined || !(await stat(path).catch(() => undefined))) return undefined;
    try {
      return this.check(parseJsonFile(await readLimited(path, LIMITS.stateBytes)));
    } catch (error) {
      const aside = `${path}.damaged-${new Date().toISOString().replace(/\W/g, '')}`;
      const whereabouts = await rename(path, aside).then(
        () => `It is set aside as ${aside}.`,
        () => `It is at ${path}.`,
      );
      this.warnOfDamage(whereabouts, error);
      return undefined;
    }
  }

  private async readFallback(): Promise<(T & { revision: number }) | undefined> {
    try {
      const value = await this.place.fallback.get();
      return value === undefined ? undefined : this.check(value);
    } catch (error) {
      this.warnOfDamage('It is in the context store.', error);
      return undefined;
    }
  }

  private warnOfDamage(whereabouts: string, error: unknown): void {
    const consequence = 'What it held is not taken up, so check sirens, recordings and monitors by hand.';
    this.place.warn(
      `The saved state is damaged or of a later release. ${whereabouts} ${consequence} ${messageOf(error)}`,
    );
  }
}

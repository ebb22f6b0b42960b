import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { rm } from 'node:fs/promises';
import { dirname } from 'node:path';
import { z } from 'zod';
import { problemOf } from '../common/errors';
import type { Message } from '../common/messages';
import { replaceFile } from './safe-write';
import { markOutdated, pathsOf, readNewest, recentOf, type StatePlace } from './state-copies';
import { StateJson } from './state-json';
import { TEXTS } from './texts';

/** Between two writes, so that a flood of changes costs few. */
const PAUSE_MS = 20;
/** A large state is written less often, but must still be saved soon. */
const LONGEST_PAUSE_MS = 100;

async function removeFiles(paths: readonly string[]): Promise<void> {
  await Promise.allSettled(paths.flatMap((path) => [path, recentOf(path)]).map((each) => rm(each, { force: true })));
}

/** State that outlasts a deploy, a restart and a kill. Nobody waits for a write, except in `flush`. */
export class SavedState<T extends object> {
  /** Why what was loaded may be older than the last change. */
  doubt: Message | undefined;
  /** It was loaded from the fallback, which may write late or never. */
  isFromFallback = false;
  private readonly schema: z.ZodType<T & { revision: number }>;
  /** Tells which copy is newest. It follows the wall clock, so that it also orders copies that never saw each other. */
  private revision = 0;
  private readonly json = new StateJson();
  private isInFallback = false;
  private isFailing = false;
  private isFileFailing = false;
  /** Set while a change is unsaved. */
  private snapshot: (() => T) | undefined;
  private due: { tick: number; timer?: NodeJS.Timeout } = { tick: Infinity };
  private lastWrite = -Infinity;
  private pauseMs = PAUSE_MS;
  /** The newest that has not been handed to a write. */
  private unwritten: Buffer | undefined;
  private isWriting = false;
  private hasRecent = false;
  private mayHaveFormer = true;
  private writing = Promise.resolve();

  constructor(
    private readonly place: StatePlace,
    schema: z.ZodType<T>,
  ) {
    this.schema = schema.and(z.object({ revision: z.int() }));
  }

  /** Never rejects: what cannot be read is set aside with a warning. */
  async load(): Promise<T | undefined> {
    const { newest, hasRecent, isInFallback } = await readNewest(this.place, this.schema);
    this.hasRecent = hasRecent;
    this.isInFallback = isInFallback;
    this.revision = newest?.state.revision ?? 0;
    this.doubt = newest?.doubt;
    this.isFromFallback = newest !== undefined && newest.path === undefined;
    return newest?.state;
  }

  /** From now until the next write, whoever loads the file learns that things have gone on without it. */
  async markOutdated(): Promise<void> {
    await Promise.all(pathsOf(this.place).map(markOutdated));
  }

  /** Saves what `snapshot` gives then: at once, but no sooner than `pauseMs` after the last write. */
  save(snapshot: () => T, pauseMs = this.pauseMs): void {
    this.snapshot = snapshot;
    if (this.due.tick <= this.lastWrite + pauseMs) return;
    const tick = Math.max(this.lastWrite + pauseMs, performance.now());
    if (this.due.tick <= tick) return;
    clearTimeout(this.due.timer);
    this.due = { tick, timer: setTimeout(() => void this.flush(), Math.max(0, tick - performance.now())) };
  }

  /** Resolves when every change so far is saved. */
  flush(): Promise<void> {
    const { snapshot, due } = this;
    const start = performance.now();
    clearTimeout(due.timer);
    this.due = { tick: Infinity };
    this.snapshot = undefined;
    if (!snapshot) return this.writing;
    this.revision = Math.max(this.revision + 1, Date.now());
    try {
      this.unwritten = this.json.of({ ...snapshot(), revision: this.revision });
      if (this.isWriting || start - due.tick > PAUSE_MS) this.writeRecent(this.unwritten);
    } catch (error) {
      this.warnOfFailure(error);
    }
    this.lastWrite = performance.now();
    this.pauseMs = Math.min(Math.max(PAUSE_MS, 30 * (this.lastWrite - start)), LONGEST_PAUSE_MS);
    return (this.writing = this.writing.then(() => this.write()));
  }

  async remove(): Promise<void> {
    this.snapshot = undefined;
    await this.flush();
    await Promise.allSettled([removeFiles(pathsOf(this.place)), this.place.fallback.set(undefined)]);
  }

  /**
   * A safe write takes several turns of the event loop, and in a burst those are long. This copy is not synced, so it
   * costs little, and it outlasts a kill.
   */
  private writeRecent(json: Buffer | undefined): void {
    const { path } = this.place;
    if (path === undefined) return;
    try {
      rmSync(recentOf(path), { force: true });
      this.hasRecent = json !== undefined;
      if (json === undefined) return;
      mkdirSync(dirname(path), { recursive: true });
      writeFileSync(recentOf(path), json, { mode: 0o600 });
    } catch {
      // The safe write meets the same fault, and tells of it.
    }
  }

  private async write(): Promise<void> {
    const { unwritten: json, revision } = this;
    if (json === undefined) return;
    this.unwritten = undefined;
    this.isWriting = true;
    try {
      const isInFile = await this.writeFile(json);
      if (isInFile && this.hasRecent && revision === this.revision) this.writeRecent(undefined);
      if (!isInFile) await this.markOutdated();
      else if (this.mayHaveFormer) await removeFiles(this.place.formerPaths ?? []);
      this.mayHaveFormer &&= !isInFile;
      if (!isInFile || this.isInFallback)
        await this.place.fallback.set(isInFile ? undefined : JSON.parse(json.toString()));
      this.isInFallback = !isInFile;
      this.isFailing = false;
    } catch (error) {
      this.warnOfFailure(error);
    }
    this.isWriting = false;
  }

  private warnOfFailure(error: unknown): void {
    if (!this.isFailing) this.place.warn(TEXTS.stateNotSaved({ cause: problemOf(error) }));
    this.isFailing = true;
  }

  private async writeFile(json: Buffer): Promise<boolean> {
    const { path } = this.place;
    try {
      if (path === undefined) this.place.fellBack();
      else await replaceFile(path, json);
      this.isFileFailing = false;
      return path !== undefined;
    } catch (error) {
      if (!this.isFileFailing) this.place.fellBack(problemOf(error));
      this.isFileFailing = true;
      return false;
    }
  }
}

import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { rename, rm, stat } from 'node:fs/promises';
import { dirname } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { z } from 'zod';
import { asGeviError, problemOf } from '../common/errors';
import { parseJsonFile } from '../common/json';
import { LIMITS } from '../common/limits';
import { joined, type Message } from '../common/messages';
import { TEXTS as COMMON } from '../common/texts';
import { validate } from '../common/validation';
import { readLimited } from './read-file';
import { replaceFile } from './safe-write';
import { stateJson } from './state-json';
import { TEXTS } from './texts';

/** Between two writes, so that a flood of changes costs few. */
const PAUSE_MS = 20;
/** A large state is written less often, but must still be saved soon. */
const LONGEST_PAUSE_MS = 100;

const READ_RETRY_MS = [50, 150, 500, 1500];

const recentOf = (path: string): string => `${path}.recent`;

/** A virus scanner or a backup may hold the file for a moment. */
async function readPatiently(path: string): Promise<Buffer> {
  for (const delayMs of READ_RETRY_MS) {
    try {
      return await readLimited(path, LIMITS.stateBytes);
    } catch (error) {
      if (asGeviError(error).code !== 'FILE_ERROR') throw error;
      await sleep(delayMs);
    }
  }
  return readLimited(path, LIMITS.stateBytes);
}

/** Nobody chooses or edits a state file, so the usual advice for a bad file would mislead. */
function withoutAdvice(problem: Message): Message {
  const param = (name: string): Message => joined([problem.params[name]].flat(), '');
  if (problem.is(TEXTS.notAFile)) return TEXTS.notAFile({ path: param('path') });
  if (!problem.is(COMMON.badJson)) return problem;
  return TEXTS.stateNotJson({ complaint: param('complaint'), line: param('line'), column: param('column') });
}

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
  warn(warning: Message): void;
  /** The fallback is used: for this reason, or because there is no `path`. */
  fellBack(reason?: Message): void;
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
  private pauseMs = PAUSE_MS;
  /** The newest that has not been handed to a write. */
  private unwritten: Buffer | undefined;
  private isWriting = false;
  private hasRecent = false;
  private writing = Promise.resolve();

  constructor(
    private readonly place: StatePlace,
    schema: z.ZodType<T>,
  ) {
    this.schema = schema.and(z.object({ revision: z.int() }));
  }

  /** Never rejects: what cannot be read is set aside with a warning. */
  async load(): Promise<T | undefined> {
    const [inFile, recent, inFallback] = await Promise.all([this.readFile(), this.readRecent(), this.readFallback()]);
    const [newest] = [inFile, recent, inFallback]
      .filter((state) => state !== undefined)
      .sort((a, b) => b.revision - a.revision);
    this.hasRecent = recent !== undefined;
    this.isInFallback = inFallback !== undefined;
    this.revision = newest?.revision ?? 0;
    return newest;
  }

  /** Saves what `snapshot` gives then: at once, but no sooner than `pauseMs` after the last write. */
  save(snapshot: () => T, pauseMs = this.pauseMs): void {
    this.snapshot = snapshot;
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
    try {
      this.unwritten = stateJson({ ...snapshot(), revision: ++this.revision });
      if (this.isWriting || start - due.tick > PAUSE_MS) this.writeRecent(this.unwritten);
    } catch (error) {
      this.warnOfFailure(error);
    }
    this.lastWrite = performance.now();
    this.pauseMs = Math.min(Math.max(PAUSE_MS, 30 * (this.lastWrite - start)), LONGEST_PAUSE_MS);
    return (this.writing = this.writing.then(() => this.write()));
  }

  async remove(): Promise<void> {
    const { path, fallback } = this.place;
    this.snapshot = undefined;
    await this.flush();
    const paths = path === undefined ? [] : [path, recentOf(path)];
    await Promise.allSettled([...paths.map((each) => rm(each, { force: true })), fallback.set(undefined)]);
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
      return path !== undefined;
    } catch (error) {
      this.place.fellBack(problemOf(error));
      return false;
    }
  }

  private check(value: unknown): T & { revision: number } {
    return validate(this.schema, value, 'BAD_FILE', TEXTS.stateContent());
  }

  private async readFile(): Promise<(T & { revision: number }) | undefined> {
    const { path } = this.place;
    if (path === undefined || !(await stat(path).catch(() => undefined))) return undefined;
    try {
      return this.check(parseJsonFile(await readPatiently(path)));
    } catch (error) {
      const aside = `${path}.damaged-${new Date().toISOString().replace(/\W/g, '')}`;
      const whereabouts = await rename(path, aside).then(
        () => TEXTS.stateSetAside({ path: aside }),
        () => TEXTS.stateIsAt({ path }),
      );
      this.warnOfDamage(whereabouts, error);
      return undefined;
    }
  }

  /** A kill may have cut it off, and then the file counts. */
  private async readRecent(): Promise<(T & { revision: number }) | undefined> {
    const { path } = this.place;
    try {
      return path === undefined
        ? undefined
        : this.check(parseJsonFile(await readLimited(recentOf(path), LIMITS.stateBytes)));
    } catch {
      return undefined;
    }
  }

  private async readFallback(): Promise<(T & { revision: number }) | undefined> {
    try {
      const value = await this.place.fallback.get();
      return value === undefined ? undefined : this.check(value);
    } catch (error) {
      this.warnOfDamage(TEXTS.stateInContext(), error);
      return undefined;
    }
  }

  private warnOfDamage(whereabouts: Message, error: unknown): void {
    const { code, problem } = asGeviError(error);
    const fault = code === 'FILE_ERROR' ? TEXTS.stateUnreadable() : TEXTS.stateDamaged();
    this.place.warn(fault.and(whereabouts, TEXTS.stateNotTakenUp(), withoutAdvice(problem)));
  }
}

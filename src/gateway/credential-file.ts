import { readFileSync, realpathSync, statSync } from 'node:fs';
import { isDeepStrictEqual } from 'node:util';
import type { z } from 'zod';
import { decodeTextFile } from '../common/encodings';
import { asGeviError, GeviError, within } from '../common/errors';
import { parseJson } from '../common/json';
import { MEGABYTE } from '../common/limits';
import type { Message } from '../common/messages';
import { didYouMean } from '../common/nearest';
import { unusedFields } from '../common/unused';
import { validate } from '../common/validation';
import { quoted } from '../common/wording';
import { signatureOf } from '../files/polling';
import { readLimitedSync } from '../files/read-file';
import { rewriteFile } from '../files/safe-write';
import { ACCESS_TEXTS, TOKEN_TEXTS, USER_TEXTS } from './access-texts';
import { repeatedKeys } from '../common/repeated-keys';

const LARGEST_FILE = MEGABYTE;
/** At the top of a file, beside its list, these limit or add nobody. */
const FIELDS = ['tokens', 'users', 'role', 'cameras', 'expires'];
const TEXTS_OF = { token: TOKEN_TEXTS, user: USER_TEXTS };

interface Parsed<Entry> {
  entries: Entry[];
  /** Fields beside ours, such as a comment. */
  others: Record<string, unknown>;
  warnings: Message[];
}

/** The file of tokens, or that of users. */
export class CredentialFormat<Entry extends { name: string }> {
  constructor(
    private readonly noun: 'token' | 'user',
    private readonly schema: z.ZodType<Entry[]>,
    /** The fields by which the gateway looks an entry up. */
    private readonly keys: readonly (keyof Entry & string)[],
  ) {}

  /** `warn` hears of what the file has and the gateway does not use. */
  read(path: string, warn?: (warning: Message) => void): Entry[] {
    const { entries, warnings } = this.parse(readLimitedSync(path, LARGEST_FILE), path);
    for (const warning of warnings) warn?.(warning.at(path));
    return entries;
  }

  add(path: string, entry: Entry): Promise<void> {
    return this.change(path, (entries) => {
      if (!entries.some(({ name }) => name === entry.name)) return [...entries, entry];
      throw new GeviError('BAD_INPUT', TEXTS_OF[this.noun].exists({ name: quoted(entry.name) }));
    });
  }

  /** `replace` gives what takes the entry's place. */
  update(path: string, name: string, replace: (entry: Entry) => Entry[]): Promise<void> {
    return this.change(path, (entries) => {
      const names = entries.map((entry) => entry.name);
      if (names.includes(name)) return entries.flatMap((entry) => (entry.name === name ? replace(entry) : entry));
      throw new GeviError(
        'NOT_FOUND',
        TEXTS_OF[this.noun].unknown({ name: quoted(name) }).and(didYouMean(name, names)),
      );
    });
  }

  private parse(bytes: Buffer, path: string): Parsed<Entry> {
    return within(path, () => {
      const { text } = decodeTextFile(bytes);
      const file = parseJson(text);
      const entries = validate(this.schema, file, 'BAD_FILE', TEXTS_OF[this.noun].file());
      const ours = ['format', 'version', `${this.noun}s`];
      const others = Object.fromEntries(Object.entries(file as object).filter(([name]) => !ours.includes(name)));
      const warnings = [...repeatedKeys(text), ...unusedFields(others, [], FIELDS), ...this.shadowed(entries)];
      return { entries, others, warnings };
    });
  }

  private shadowed(entries: Entry[]): Message[] {
    return this.keys.flatMap((key) => {
      const seen = new Set<unknown>();
      const later = entries.filter((entry) => seen.size === seen.add(entry[key]).size);
      return later.map(({ name }) => ACCESS_TEXTS.shadowedEntry({ name: quoted(name), field: quoted(key) }));
    });
  }

  private change(path: string, change: (entries: Entry[]) => Entry[]): Promise<void> {
    const produce = (old: Buffer | undefined): Buffer => {
      const { entries = [], others } = old ? this.parse(old, path) : {};
      const file = { format: `geviflow-${this.noun}s`, version: 1, ...others, [`${this.noun}s`]: change(entries) };
      return Buffer.from(`${JSON.stringify(file, null, 2)}\n`);
    };
    // A backup would keep what was revoked within easy reach.
    return rewriteFile(path, LARGEST_FILE, produce, { keepBackups: false });
  }
}

/** Linux only. Its list of mounts has the path in the fifth column, with spaces in octal. */
function isMountPoint(path: string): boolean {
  try {
    const unescape = (text: string): string =>
      text.replace(/\\(\d{3})/g, (_, code: string) => String.fromCharCode(parseInt(code, 8)));
    const real = realpathSync(path);
    return readFileSync('/proc/self/mountinfo', 'utf8')
      .split('\n')
      .some((line) => unescape(line.split(' ')[4] ?? '') === real);
  } catch {
    return false;
  }
}

export interface CredentialListener {
  failed(error: GeviError): void;
  warn(warning: Message): void;
}

/** The entries as the file has them now. While it cannot be read, there is none. */
export class CredentialFile<Entry extends { name: string }> {
  private known: Entry[];
  private signature: string | undefined;
  private problem: Message | undefined;

  constructor(
    private readonly path: string,
    private readonly format: CredentialFormat<Entry>,
    private readonly listener: CredentialListener,
  ) {
    this.known = format.read(path, (warning) => listener.warn(warning));
    if (isMountPoint(path)) throw new GeviError('BAD_SETTINGS', ACCESS_TEXTS.mountedFile({ path }));
  }

  get entries(): readonly Entry[] {
    try {
      const signature = signatureOf(statSync(this.path));
      if (signature !== this.signature)
        this.known = this.format.read(this.path, (warning) => this.listener.warn(warning));
      [this.signature, this.problem] = [signature, undefined];
    } catch (thrown) {
      const error = asGeviError(thrown);
      [this.known, this.signature] = [[], undefined];
      if (!isDeepStrictEqual(error.problem, this.problem)) this.listener.failed(error);
      this.problem = error.problem;
    }
    return this.known;
  }
}

// What a run depends on besides the plan, the flows and the setup: the files that it reads, and variables.
import { createHash } from 'node:crypto';
import fs from 'node:fs';
import { basename, join, resolve, sep } from 'node:path';
import { isSecretName } from '../../common/secrets';
import { observeReads } from '../../files/read-file';
import type { Source } from '../result';
import { wrap } from './patching';
import { COPIED_FOLDERS, packFolderIn, type InputFile } from './request';

/** As `${NAME}`, `$(NAME)`, `env.get("NAME")`, `$env("NAME")` or `{{env.NAME}}`, or as a field's whole value. */
const VARIABLE = /(?:\$[{(]|env(?:\.get)?\(\s*\\?["'`]|env\.|":")(\w+)(?=[})"'`\\])/g;

export const sourceOf = ({ name, bytes }: InputFile): Source => ({
  name,
  hash: createHash('sha256').update(bytes).digest('hex'),
});

/** Text might be a secret under any name, so only numbers and flags are shown. */
export function variablesIn(flows: unknown): string[] {
  const names = new Set([...JSON.stringify(flows).matchAll(VARIABLE)].map(([, name = '']) => name));
  return Object.entries(process.env)
    .filter(([name]) => names.has(name))
    .map(([name, value = '']) =>
      /^(-?[\d.]+|true|false)$/.test(value) && !isSecretName(name) && !/pin|code/i.test(name)
        ? `${name}=${value}`
        : name,
    )
    .sort();
}

export class FilesRead {
  private readonly known = new Set<string>();
  private fresh: Source[] = [];

  constructor(private readonly scratch: string) {
    observeReads((path, bytes) => this.add(path, bytes));
  }

  /** For the user's own code, which reads without the pack. Installed packages are left out. */
  during<T>(work: () => T): T {
    const { readFileSync } = fs;
    wrap(fs, 'readFileSync', ([path], proceed) => {
      const content = proceed();
      if (typeof path === 'string' && !path.split(sep).includes('node_modules')) this.add(path, readFileSync(path));
      return content;
    });
    try {
      return work();
    } finally {
      fs.readFileSync = readFileSync;
    }
  }

  /** Those since the last call. A file that has changed meanwhile comes again. */
  take(): Source[] {
    const { fresh } = this;
    this.fresh = [];
    return fresh;
  }

  private add(path: string, bytes: Buffer): void {
    const isIn = (folder: string): boolean => resolve(path).startsWith(folder + sep);
    const isCopy = COPIED_FOLDERS.some((name) => isIn(join(packFolderIn(this.scratch), name)));
    if (isIn(this.scratch) && !isCopy) return;
    const source = sourceOf({ name: basename(path), bytes });
    const key = `${source.name} ${source.hash}`;
    if (!this.known.has(key)) this.fresh.push(source);
    this.known.add(key);
  }
}

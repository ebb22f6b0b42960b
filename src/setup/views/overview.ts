import { GeviError } from '../../common/errors';
import { LIMITS } from '../../common/limits';
import { worded } from '../../common/messages';
import { MASK } from '../../common/secrets';
import { USERS_FOLDER } from '../factory-password';
import { checkHeap, HEAP_PER_ITEM } from '../heap';
import { toPlain, type Plain } from '../json/plain';
import { formatPath, labelled, type Path } from '../paths';
import type { Disclosure } from '../secrets';
import { TEXTS } from '../texts';
import { folderNamed, subfolders, textNamed, valueNamed, type Entry, type Folder, type SetFile } from '../tree';
import { ruleFolders } from './mappings';
import { listServers } from './servers';

export interface User {
  name: string;
  description: string;
  configured: boolean;
  /** A hash. */
  password: string;
}

export function listUsers(root: Folder, { reveal }: Disclosure = {}): User[] {
  const users = subfolders(folderNamed(root, USERS_FOLDER));
  checkHeap(users.length * HEAP_PER_ITEM);
  return users.map((user) => ({
    name: user.name,
    description: textNamed(user, 'Description') ?? '',
    configured: Boolean(valueNamed(user, 'Configured')),
    password: reveal ? (textNamed(user, 'Password') ?? '') : MASK,
  }));
}

export interface Found {
  path: string;
  type: Entry['type'];
  /** A folder has none. */
  value?: Plain;
}

/** The entries whose name holds `text`, in any letter case. */
export function findByName(root: Folder, text: string, disclosure?: Disclosure): Found[] {
  const wanted = text.toLowerCase();
  const found: Found[] = [];
  const search = (parent: Folder, above: Path): void => {
    for (const [label, child] of labelled(parent)) {
      if (child.name.toLowerCase().includes(wanted)) {
        const value = child.type === 'folder' ? {} : { value: toPlain(child, disclosure) };
        if (found.push({ path: formatPath([...above, label]), type: child.type, ...value }) > LIMITS.searchResults) {
          throw new GeviError('LIMIT_EXCEEDED', TEXTS.tooManyMatches());
        }
      }
      if (child.type === 'folder') search(child, [...above, label]);
    }
  };
  search(root, []);
  return found;
}

export interface Statistics {
  bytes: number;
  /** Below the root, folders included. */
  entries: number;
  depth: number;
  types: Partial<Record<Entry['type'], number>>;
  encoding: string;
  mappings: number;
  servers: number;
  users: number;
  warnings: string[];
}

export function statistics({ root, encoding, warnings }: SetFile, bytes: number): Statistics {
  const counts: Pick<Statistics, 'entries' | 'depth' | 'types'> = { entries: 0, depth: 0, types: {} };
  const count = ({ children }: Folder, depth: number): void => {
    for (const child of children) {
      counts.entries++;
      counts.depth = Math.max(counts.depth, depth);
      counts.types[child.type] = (counts.types[child.type] ?? 0) + 1;
      if (child.type === 'folder') count(child, depth + 1);
    }
  };
  count(root, 1);
  const views = {
    mappings: ruleFolders(root).length,
    servers: listServers(root).length,
    users: listUsers(root).length,
  };
  return { bytes, ...counts, encoding, ...views, warnings: worded(warnings) };
}

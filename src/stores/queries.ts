import { GeviError } from '../common/errors';
import { worded, type Message } from '../common/messages';
import { toPlain } from '../setup/json/plain';
import { entryAt, parsePath } from '../setup/paths';
import type { Disclosure } from '../setup/secrets';
import { maskMapping } from '../setup/views/mappings';
import { findByName, listUsers, statistics } from '../setup/views/overview';
import type { Snapshot } from './setup-store';
import { TEXTS } from './texts';

export const SETUP_VIEWS = ['tree', 'path', 'find', 'mappings', 'servers', 'users', 'stats', 'raw'] as const;
export type SetupView = (typeof SETUP_VIEWS)[number];

export interface SetupQuery extends Disclosure {
  /** For `path` the entry, for `find` a part of a name. */
  path?: string | string[];
}

function required({ path }: SetupQuery, lack: Message): string | string[] {
  if (path !== undefined) return path;
  throw new GeviError('BAD_INPUT', lack);
}

function nameIn(query: SetupQuery): string {
  const [name = '', second] = [required(query, TEXTS.noName())].flat();
  if (second !== undefined) throw new GeviError('BAD_INPUT', TEXTS.severalNames());
  return name;
}

/** Every answer is plain data in English, and the caller's own to change. */
export function querySetup(snapshot: Snapshot, view: SetupView, query: SetupQuery): unknown {
  if (view === 'mappings') return worded(query.reveal ? snapshot.mappings() : snapshot.mappings().map(maskMapping));
  if (view === 'servers') return snapshot.servers(query);
  const { bytes, setup } = snapshot.file();
  switch (view) {
    case 'tree':
      return toPlain(setup.root, query);
    case 'path':
      return toPlain(entryAt(setup.root, parsePath(required(query, TEXTS.noPath()))), query);
    case 'find':
      return findByName(setup.root, nameIn(query), query);
    case 'users':
      return listUsers(setup.root, query);
    case 'stats':
      return worded(statistics(setup, bytes.length));
    case 'raw':
      return Buffer.from(bytes);
  }
}

import { GeviError } from '../common/errors';
import { toPlain } from '../setup/json/plain';
import { entryAt, parsePath } from '../setup/paths';
import type { Disclosure } from '../setup/secrets';
import { maskMapping } from '../setup/views/mappings';
import { findByName, listUsers, statistics } from '../setup/views/overview';
import type { Snapshot } from './setup-store';

export const SETUP_VIEWS = ['tree', 'path', 'find', 'mappings', 'servers', 'users', 'stats', 'raw'] as const;
export type SetupView = (typeof SETUP_VIEWS)[number];

export interface SetupQuery extends Disclosure {
  /** For `path` the entry, for `find` a part of a name. */
  path?: string | string[];
}

function required({ path }: SetupQuery, what: string): string | string[] {
  if (path !== undefined) return path;
  throw new GeviError('BAD_INPUT', `Give ${what}, as the node's path or as msg.payload.`);
}

/** Every answer is the caller's own to change. */
export function querySetup(snapshot: Snapshot, view: SetupView, query: SetupQuery): unknown {
  if (view === 'mappings') return query.reveal ? snapshot.mappings() : snapshot.mappings().map(maskMapping);
  if (view === 'servers') return snapshot.servers(query);
  const { bytes, setup } = snapshot.file();
  switch (view) {
    case 'tree':
      return toPlain(setup.root, query);
    case 'path':
      return toPlain(entryAt(setup.root, parsePath(required(query, 'the path to read'))), query);
    case 'find':
      return findByName(setup.root, String(required(query, 'the name to find')), query);
    case 'users':
      return listUsers(setup.root, query);
    case 'stats':
      return statistics(setup, bytes.length);
    case 'raw':
      return Buffer.from(bytes);
  }
}

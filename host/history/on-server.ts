import type { NodeAPI } from 'node-red';
import { Catalog } from '../../src/actions/catalog';
import { GeviError } from '../../src/common/errors';
import { BaseMappings, contentOfKey } from '../../src/mappings/base-mappings';
import { findServerNode } from '../server-node';
import { changeCount, SetupHistory } from './history';
import { historyOf } from './own-store';

/** By line, the keys of the revision on the server. One entry for each history that a mirror has asked about. */
const keysByLine = new Map<string, Set<string> | undefined>();
let cachedAt = -1;

function keysOnServer(RED: NodeAPI, line: string): Set<string> | undefined {
  const index = new SetupHistory(RED, '').others().find((each) => each.line === line);
  if (!index || index.onServer === null) return undefined;
  try {
    const history = historyOf(RED, index.server, findServerNode(RED, index.server)?.getServer().site);
    const { all } = new BaseMappings(history.load(index.onServer, index).setup.root, Catalog.builtIn);
    return new Set(all.flatMap(({ key, legacyKey }) => [key, legacyKey].map(contentOfKey)));
  } catch (error) {
    // The sidebar and the server node report that.
    if (error instanceof GeviError) return undefined;
    throw error;
  }
}

/** Whether the history says that the server does not have the mapping with this key. False where it cannot tell. */
export function isNotOnServer(RED: NodeAPI, line: string, key: string): boolean {
  if (cachedAt !== changeCount()) keysByLine.clear();
  cachedAt = changeCount();
  if (!keysByLine.has(line)) keysByLine.set(line, keysOnServer(RED, line));
  return keysByLine.get(line)?.has(contentOfKey(key)) === false;
}

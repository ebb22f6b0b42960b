// Mappings refer to servers by alias, so an edit to either must keep the two in step.
import { PRODUCT_NAMES } from '../../actions/types';
import { GeviError } from '../../common/errors';
import type { Message } from '../../common/messages';
import { quoted, someOf } from '../../common/wording';
import { putChild, putValue } from '../order';
import { folderNamed, valueNamed, withChildren, type Entry, type Folder } from '../tree';
import { MAPPINGS_FOLDER, outputFolders, REMOTE_ENTRIES, ruleFolders } from '../views/mappings';
import type { RecorderServer } from '../views/servers';
import { EDIT_TEXTS } from './texts';

type Named = Pick<RecorderServer, 'product' | 'alias'>;

export function isSameAlias(a: Named, b: Named): boolean {
  return a.product === b.product && a.alias === b.alias;
}

function isOutputTo(entry: Folder, { product, alias }: Named): boolean {
  return valueNamed(entry, REMOTE_ENTRIES[product].server) === alias;
}

export function mappingsUsing(root: Folder, server: Named): string[] {
  return ruleFolders(root).flatMap((rule) =>
    outputFolders(rule).some((output) => isOutputTo(output, server)) ? rule.name : [],
  );
}

function describeUse({ product, alias }: Named, ids: (string | number)[]): Message {
  return EDIT_TEXTS.serverInUse({
    product: PRODUCT_NAMES[product],
    alias: quoted(alias),
    count: ids.length,
    ids: someOf(ids),
  });
}

/** The warning for a server that was deleted by force. */
export function deletedInUse(server: Named, ids: (string | number)[]): Message {
  return describeUse(server, ids).and(EDIT_TEXTS.outputsLeadNowhere());
}

export function serverInUse(server: Named, ids: (string | number)[]): GeviError {
  return new GeviError('SERVER_IN_USE', describeUse(server, ids).and(EDIT_TEXTS.changeOrForce()));
}

export function checkAliasIsFree(server: RecorderServer, all: RecorderServer[]): void {
  if (server.alias.length === 0 || server.alias.length > 100) throw new GeviError('BAD_EDIT', EDIT_TEXTS.aliasLength());
  const rival = all.find((other) => other.id !== server.id && isSameAlias(other, server));
  if (rival) throw new GeviError('BAD_EDIT', EDIT_TEXTS.aliasTaken({ id: rival.id, alias: quoted(server.alias) }));
}

export interface Renaming extends Named {
  to: string;
}

function withAliasesRenamed(entry: Entry, renamings: Renaming[]): Entry {
  if (entry.type !== 'folder') return entry;
  const renaming = renamings.find((candidate) => isOutputTo(entry, candidate));
  if (renaming) return putValue(entry, REMOTE_ENTRIES[renaming.product].server, renaming.to);
  const children = entry.children.map((child) => withAliasesRenamed(child, renamings));
  return children.every((child, index) => child === entry.children[index]) ? entry : withChildren(entry, children);
}

/** All at once, since one server may take the alias that another gives up. */
export function renameInMappings(root: Folder, renamings: Renaming[]): Folder {
  const mappings = folderNamed(root, MAPPINGS_FOLDER);
  return mappings ? putChild(root, withAliasesRenamed(mappings, renamings)) : root;
}

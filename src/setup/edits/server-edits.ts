import { GeviError } from '../../common/errors';
import type { Message } from '../../common/messages';
import { didYouMean } from '../../common/nearest';
import { MASK } from '../../common/secrets';
import { describe, quoted } from '../../common/wording';
import { maskWithoutValue } from '../json/masks';
import { highestNumber, putChild, putValue } from '../order';
import { isSecret } from '../secrets';
import { childNamed, folder, subfolders, swapChild, withChildren, type Entry, type Folder } from '../tree';
import { inferLeaf, withValue } from '../values';
import { GCORE_FOLDER, SERVER_FLAGS, SERVER_TEXTS, serverFolder, type Recorder } from '../views/server-folders';
import { listServers, type RecorderServer } from '../views/servers';
import type { EditOf, ServerPatch } from './schema';
import { EDIT_TEXTS } from './texts';

export const SERVER_DEFAULTS = {
  user: 'admin',
  password: '',
  enabled: true,
  deactivateEcho: false,
  deactivateLiveCheck: false,
};
const ENTRY_NAMES = Object.entries({ ...SERVER_TEXTS, ...SERVER_FLAGS }) as [
  keyof typeof SERVER_TEXTS | keyof typeof SERVER_FLAGS,
  string,
][];

/** By id, or else by alias. */
export function pickServer(
  servers: RecorderServer[],
  id: number | string,
  product: Recorder | undefined,
): RecorderServer {
  const candidates = servers.filter((server) => (product ?? server.product) === server.product);
  const byId = candidates.filter((server) => String(server.id) === String(id));
  const [only, second] = byId.length > 0 ? byId : candidates.filter(({ alias }) => alias === id);
  if (second) throw new GeviError('BAD_EDIT', EDIT_TEXTS.ambiguousServer({ server: describe(id) }));
  if (only) return only;
  const aliases = candidates.map(({ alias }) => alias);
  const suggestion = typeof id === 'string' ? didYouMean(id, aliases) : undefined;
  throw new GeviError(
    'NOT_FOUND',
    EDIT_TEXTS.unknownServer({ server: describe(id) }).and(suggestion, EDIT_TEXTS.readServers()),
  );
}

function withFields(server: Folder, patch: ServerPatch, product: Recorder): Folder {
  return ENTRY_NAMES.reduce((result, [field, name]) => {
    const value = patch[field];
    if (value === undefined || (field === 'password' && value === MASK)) return result;
    if (product === 'geviscope' && !childNamed(result, name)) {
      // A read reports a default for an entry that the server lacks, and may be written back.
      if (value === '' || value === SERVER_DEFAULTS[field as keyof typeof SERVER_DEFAULTS]) return result;
      throw new GeviError('BAD_EDIT', EDIT_TEXTS.noGeviscopeEntry({ entry: name, field }));
    }
    return typeof value === 'boolean' ? putChild(result, inferLeaf(name, value)) : putValue(result, name, value);
  }, server);
}

function withoutSecrets(entry: Entry): Entry {
  if (entry.type === 'folder') return withChildren(entry, entry.children.map(withoutSecrets));
  return isSecret(entry) ? withValue(entry, entry.type.startsWith('string') ? '' : 0) : entry;
}

export function createServer(
  root: Folder,
  edit: EditOf<'create-server'>,
  firstFreeId: (product: Recorder) => number,
  warn: (warning: Message) => void,
): Folder {
  const product = edit.product ?? edit.server.product ?? 'gcore';
  const parent = serverFolder(root, product) ?? folder(GCORE_FOLDER);
  if (edit.server.password === MASK) throw maskWithoutValue();
  let model = folder('');
  if (product === 'geviscope') {
    const [sibling] = subfolders(serverFolder(root, product));
    if (!sibling) {
      throw new GeviError('NOT_SUPPORTED', EDIT_TEXTS.noGeviscopeModel());
    }
    model = withoutSecrets(sibling) as Folder;
    warn(EDIT_TEXTS.modelledServer({ server: quoted(sibling.name) }));
  }
  const given = Object.fromEntries(Object.entries(edit.server).filter(([, value]) => value !== undefined));
  const name = String(Math.max(highestNumber(parent) + 1, firstFreeId(product)));
  return putChild(
    root,
    putChild(parent, withFields(folder(name, model.children), { ...SERVER_DEFAULTS, ...given }, product)),
  );
}

/** Without a patch the server is deleted. */
export function changeServer(
  root: Folder,
  id: number | string,
  product: Recorder | undefined,
  patch: ServerPatch | undefined,
): Folder {
  const server = pickServer(listServers(root), id, product);
  const parent = serverFolder(root, server.product);
  const entry = subfolders(parent).find(({ name }) => name === String(server.id));
  if (!parent || !entry) return root;
  return swapChild(root, parent, swapChild(parent, entry, patch && withFields(entry, patch, server.product)));
}

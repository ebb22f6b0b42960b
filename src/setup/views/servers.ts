import type { Product } from '../../actions/types';
import { getOrCreate } from '../../common/collections';
import { MASK } from '../../common/secrets';
import { checkHeap, HEAP_PER_ITEM } from '../heap';
import { numberOf } from '../order';
import type { Disclosure } from '../secrets';
import { subfolders, textNamed, valueNamed, type Folder } from '../tree';
import { RECORDERS, SERVER_FLAGS, SERVER_TEXTS, serverFolder, type Recorder } from './server-folders';

/** A recorder that GeViSoft connects to. Ids count per product. */
export interface RecorderServer {
  id: number | string;
  product: Recorder;
  alias: string;
  host: string;
  user: string;
  password: string;
  enabled: boolean;
  deactivateEcho: boolean;
  deactivateLiveCheck: boolean;
}

function readServer(entry: Folder, product: Recorder, { reveal }: Disclosure = {}): RecorderServer {
  const text = (field: keyof typeof SERVER_TEXTS): string => textNamed(entry, SERVER_TEXTS[field]) ?? '';
  const flag = (field: keyof typeof SERVER_FLAGS, fallback = false): boolean =>
    Boolean(valueNamed(entry, SERVER_FLAGS[field]) ?? fallback);
  return {
    id: numberOf(entry) ?? entry.name,
    product,
    alias: text('alias'),
    host: text('host'),
    user: text('user'),
    password: reveal ? text('password') : MASK,
    enabled: flag('enabled', true),
    deactivateEcho: flag('deactivateEcho'),
    deactivateLiveCheck: flag('deactivateLiveCheck'),
  };
}

/** GeViSoft sends nothing to a server that is disabled. */
export function goesToDisabledServer(
  { product, server }: { product: string; server: string | null },
  servers: readonly RecorderServer[],
): boolean {
  return servers.some((known) => known.product === product && known.alias === server && !known.enabled);
}

/** Without `root`, a setup that lists no GeViScope is taken to keep them where we cannot read them. */
export function goesToMissingServer(
  { product, server }: { product: Product; server: string | null },
  servers: readonly RecorderServer[],
  root?: Folder,
): boolean {
  const listed = servers.filter((known) => known.product === product);
  const hasList = product !== 'geviscope' || listed.length > 0 || (root && serverFolder(root, product)) !== undefined;
  return server !== null && hasList && !listed.some(({ alias }) => alias === server);
}

/** The aliases that a setup lists or sends to, each with its products. A GeViScope may be known from outputs alone. */
export function knownAliases(
  servers: readonly RecorderServer[],
  mappings: readonly { outputs: readonly { product: Product; server: string | null }[] }[],
): Map<string, Set<Product>> {
  const aliases = new Map<string, Set<Product>>();
  const note = (alias: string | null, product: Product): void => {
    if (alias !== null) getOrCreate(aliases, alias, () => new Set()).add(product);
  };
  for (const { alias, product } of servers) note(alias, product);
  for (const { outputs } of mappings) for (const { server, product } of outputs) note(server, product);
  return aliases;
}

export function listServers(root: Folder, disclosure?: Disclosure): RecorderServer[] {
  return RECORDERS.flatMap((product) => {
    const entries = subfolders(serverFolder(root, product));
    checkHeap(entries.length * HEAP_PER_ITEM);
    return entries.map((entry) => readServer(entry, product, disclosure));
  });
}

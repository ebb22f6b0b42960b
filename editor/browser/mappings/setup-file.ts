import type { Worded } from '../../../src/common/messages';
import type { MappingRoutes } from '../../api/mapping-types';
import { draftOf, post } from '../api';

/** A `.set` from the user's machine as it was when it was chosen, or else the setup of `server`. */
export interface SetupFile {
  name: string;
  bytes?: ArrayBuffer;
  /** The id of the server node, for its catalog and its names. */
  server: string;
  /** It is the result of a change that was downloaded. */
  isDownloaded?: boolean;
  /** What the flows were compared with, if this is their export. Exporting them again starts from there again. */
  exportBase?: SetupFile;
}

export function ask<Name extends keyof MappingRoutes>(
  { name, bytes, server }: SetupFile,
  route: Name,
  request: MappingRoutes[Name][0],
): Promise<Worded<MappingRoutes[Name][1]>> {
  const node = RED.nodes.node(server);
  const draft = node?.changed ? { id: server, config: draftOf(node).config } : undefined;
  const line = JSON.stringify({ ...request, name, server, draft, usesServerSetup: !bytes });
  return post(`mappings/${route}`, new Blob([line, '\n', bytes ?? '']));
}

const STORE = 'files';

/** The browser's own database, since a setup holds passwords and must not go into the flows. */
function inStore<T>(use: (store: IDBObjectStore, key: string) => IDBRequest<T>): Promise<T | undefined> {
  return new Promise<T>((resolve, reject) => {
    const opening = indexedDB.open('geviflow');
    opening.onupgradeneeded = () => opening.result.createObjectStore(STORE);
    opening.onerror = () => reject(new Error());
    opening.onsuccess = () => {
      const transaction = opening.result.transaction(STORE, 'readwrite');
      const request = use(transaction.objectStore(STORE), location.pathname);
      transaction.oncomplete = () => resolve(request.result);
      transaction.onabort = () => reject(new Error());
      opening.result.close();
    };
  }).catch(() => undefined);
}

/** A browser that stores nothing just asks for the file again. */
export async function remember(file: SetupFile | undefined): Promise<void> {
  await inStore((store, key) => store.delete(key));
  if (file) await inStore((store, key) => store.put(file, key));
}

export function remembered(): Promise<SetupFile | undefined> {
  return inStore((store, key) => store.get(key) as IDBRequest<SetupFile | undefined>);
}

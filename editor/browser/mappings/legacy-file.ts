// Release 0.2 kept the chosen setup, with its passwords, in the browser's database.
import { button, element, note } from '../dom';
import { t } from '../red';
import type { Bench } from './bench';

const [DATABASE, STORE] = ['geviflow', 'files'];

interface Stored {
  name: string;
  /** Absent where the server's setup was chosen. */
  bytes?: ArrayBuffer;
}

/** Gives nothing where there is no such database, and creates none. */
function inStore<T>(use: (store: IDBObjectStore) => IDBRequest<T>): Promise<T | undefined> {
  return new Promise<T>((resolve, reject) => {
    const opening = indexedDB.open(DATABASE);
    opening.onupgradeneeded = () => opening.transaction?.abort();
    opening.onerror = () => reject(new Error());
    opening.onsuccess = () => {
      const transaction = opening.result.transaction(STORE, 'readwrite');
      const request = use(transaction.objectStore(STORE));
      transaction.oncomplete = () => resolve(request.result);
      transaction.onabort = () => reject(new Error());
      opening.result.close();
    };
  }).catch(() => undefined);
}

/** Offers that file until it is used or forgotten. `take` calls `saved` once the history has it. */
export function legacyFileOffer(bench: Bench, take: (file: File, saved: () => void) => Promise<void>): JQuery {
  const view = element('div');
  const forget = (): void => {
    $('.gevi-legacy').remove();
    void inStore((store) => store.delete(location.pathname));
  };
  void inStore((store) => store.get(location.pathname) as IDBRequest<Stored | undefined>).then((stored) => {
    if (!stored?.bytes) return;
    const file = new File([stored.bytes], stored.name);
    view.addClass('gevi-notice gevi-legacy').append(
      note('note', t('legacyFile', { name: file.name })),
      element('div', 'gevi-bar').append(
        button(t('useLegacyFile'), 'folder-open', () => void bench.perform(() => take(file, forget))),
        button(t('forgetLegacyFile'), 'times', forget),
      ),
    );
  });
  return view;
}

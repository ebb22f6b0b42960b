import { dirname, join } from 'node:path';
import type { Node, NodeAPI } from 'node-red';
import type { z } from 'zod';
import { GeviError, messageOf } from '../src/common/errors';
import { shortHash } from '../src/common/hash';
import { inWords } from '../src/common/messages';
import { excerpt } from '../src/common/wording';
import type { Fallback, StatePlace } from '../src/files/state-copies';
import { stateFolders } from './folder';
import { TEXTS } from './record-texts';

/** A context store on a database that is away must not keep the alarms from starting. */
const CONTEXT_PATIENCE_MS = 5000;

/** With `fault`, a catch node can tell someone of a folder that cannot be written. */
export type Log = Pick<Node, 'warn' | 'log'> & { fault?(error: GeviError): void };

let hasToldOfFallback = false;

/** For a Node-RED that starts anew within one process. */
export function forgetFallbackNotice(): void {
  hasToldOfFallback = false;
}

/** Fit for a file name and for a context key. */
export const keyOf = (id: string): string => id.replace(/\W/g, '_');

/** In the global context, because Node-RED's default store empties a node's own context on every deploy. */
function contextSlot(node: Node | undefined, key: string): Fallback {
  const context = node?.context().global;
  const ask = (request: (done: (error: Error | null, value?: unknown) => void) => void): Promise<unknown> =>
    new Promise((resolve, reject) => {
      const timer = setTimeout(() => reject(new GeviError('NO_REPLY', TEXTS.contextSilent())), CONTEXT_PATIENCE_MS);
      try {
        request((error, value) => {
          clearTimeout(timer);
          if (error) reject(error);
          else resolve(value ?? undefined);
        });
      } catch (error) {
        clearTimeout(timer);
        throw error;
      }
    });
  return {
    get: () => ask((done) => (context ? context.get(key, done) : done(null))),
    set: (value) => ask((done) => (context ? context.set(key, value, done) : done(null))),
  };
}

/** Beside the saved state. A server node keeps its journal when its name or address changes. */
export function journalFolders(RED: NodeAPI, id: string): string[] {
  const name = /^[\da-z_-]{1,80}$/.test(id) ? id : `${id.replace(/\W/g, '_').slice(-60)}-${shortHash(id)}`;
  return stateFolders(RED).map((folder) => join(dirname(folder), 'gevi-journal', name));
}

/** Where the state called `name` is kept. Any node will do to reach the global context. */
export function statePlace(RED: NodeAPI, name: string, node: Node | undefined, log: Log): StatePlace {
  const [path, ...formerPaths] = stateFolders(RED).map((folder) => join(folder, `${name}.json`));
  return {
    path,
    formerPaths,
    fallback: contextSlot(node, `gevi_state_${keyOf(name)}`),
    warn: (text) => log.warn(inWords(text)),
    fellBack: (reason) => {
      const hasTold = hasToldOfFallback;
      hasToldOfFallback = true;
      if (reason && log.fault) log.fault(new GeviError('FILE_ERROR', reason.and(TEXTS.inContext())));
      else if (hasTold) return;
      else if (reason === undefined) log.log(inWords(TEXTS.noFolder().and(TEXTS.inContext())));
      else log.warn(inWords(reason.and(TEXTS.inContext())));
    },
  };
}

/** What release 0.1 kept for a node. Call `clear` once that is saved in its new place. */
export async function readLegacy<T>(
  node: Node,
  subject: 'alarm' | 'monitors' | 'stops' | 'disabledMappings',
  schema: z.ZodType<T>,
): Promise<{ value: T; clear(): Promise<unknown> } | undefined> {
  const slot = contextSlot(node, `gevi_${subject}_${keyOf(node.id)}`);
  try {
    const stored = await slot.get();
    return stored === undefined
      ? undefined
      : { value: schema.parse(stored), clear: () => slot.set(undefined).catch(() => undefined) };
  } catch (error) {
    node.warn(inWords(TEXTS.legacyUnreadable({ subject, problem: excerpt(messageOf(error), 300) })));
    return undefined;
  }
}

import type { Worded } from '../../src/common/messages';
import type { Draft, Probes, Views } from '../api/api-types';
import { editorLanguage, t, type EditorNode } from './red';

/** What the editor puts into a password field whose value stays on the server. */
export const STORED_PASSWORD = '__PWRD__';

/** With the code and the message's key of what the route threw. */
export class RouteError extends Error {
  constructor(
    message: string,
    readonly code?: string,
    readonly key?: string,
    /** Of HTTP; 0 where nothing has answered. */
    readonly status?: number,
  ) {
    super(message);
  }
}

/** jQuery with a bare relative URL, since only that gets the editor's login token and its root path. */
export function post<T>(path: string, body: object | Blob, signal?: AbortSignal): Promise<T> {
  const isBlob = body instanceof Blob;
  const request = $.ajax({
    url: `gevi/${path}`,
    method: 'POST',
    headers: { 'gevi-language': editorLanguage() },
    processData: false,
    contentType: isBlob ? 'application/octet-stream' : 'application/json',
    data: isBlob ? body : JSON.stringify(body),
  });
  signal?.addEventListener('abort', () => request.abort());
  return new Promise((resolve, reject) => {
    void request.done(resolve).fail(({ responseJSON, status }) => {
      const { message, code, key } = (responseJSON ?? {}) as { message?: string; code?: string; key?: string };
      reject(new RouteError(message ?? t(status === 401 ? 'notAllowed' : 'noAnswer'), code, key, status));
    });
  });
}

const POLL_PATIENCE_MS = 5000;

/** For what is asked again and again. An answer that never comes must not leave the last one standing. */
export function poll<T>(path: string, body: object): Promise<T> {
  return post(path, body, AbortSignal.timeout(POLL_PATIENCE_MS));
}

export function serverNodes(): EditorNode[] {
  const servers: EditorNode[] = [];
  RED.nodes.eachConfig((node) => {
    if (node.type === 'gevi-server') servers.push(node);
    return true;
  });
  return servers;
}

export function probe<Name extends keyof Probes>(
  name: Name,
  draft: Draft | undefined,
  request: Probes[Name][0],
  signal?: AbortSignal,
): Promise<Worded<Probes[Name][1]>> {
  return RED.user.hasPermission('gevi.write')
    ? post(`draft/${name}`, { ...request, draft }, signal)
    : Promise.reject(new Error(t('notAllowed')));
}

export function draftOf(node: EditorNode): Draft {
  const config = Object.fromEntries(Object.keys(node._def.defaults).map((key) => [key, node[key]]));
  const token = node.credentials?.token;
  return { id: node.id, config, token: token === STORED_PASSWORD ? undefined : token, usesStoredToken: token !== '' };
}

/** Of the deployed server where the editor has not changed it, and otherwise of its draft. */
export async function viewOf<Name extends keyof Views>(
  node: EditorNode | undefined,
  name: Name,
  request: Views[Name][0],
  draft = node && draftOf(node),
): Promise<Worded<Views[Name][1]>> {
  const deployed =
    node && !node.changed
      ? await post<Worded<Views[Name][1]> | null>(`servers/${encodeURIComponent(node.id)}/${name}`, request)
      : null;
  if (deployed) return deployed;
  if (!RED.user.hasPermission('gevi.write')) throw new Error(t('notAllowed'));
  // The catalog and the names do not depend on an address, which may be a variable that is not set yet.
  if (draft && (draft.config.transport ?? 'telnet') === 'telnet') Object.assign(draft.config, { host: '', port: '' });
  return post(`draft/${name}`, { ...request, draft });
}

/** The server that is chosen in a form, as it stands in the editor: its lists work before the first deploy. */
export class ServerChoice {
  /** Work that will still change the form, and that Done must wait for. */
  readonly pending = new Set<Promise<unknown>>();
  private lists = new Map<string, Promise<unknown>>();

  constructor(private readonly select: JQuery) {
    select.on('change', () => this.lists.clear());
  }

  get node(): EditorNode | undefined {
    return RED.nodes.node(String(this.select.val()));
  }

  get draft(): Draft | undefined {
    return this.node && draftOf(this.node);
  }

  onChange(listener: () => void): void {
    this.select.on('change', listener);
  }

  view<Name extends keyof Views>(name: Name, request: Views[Name][0]): Promise<Worded<Views[Name][1]>> {
    return viewOf(this.node, name, request);
  }

  track(work: Promise<unknown>): void {
    this.pending.add(work);
    void work.finally(() => this.pending.delete(work));
  }

  /** Asked once per form and server. */
  list<Name extends 'actions' | 'devices'>(name: Name): Promise<Worded<Views[Name][1]>> {
    if (!this.lists.has(name)) this.lists.set(name, this.view(name, {}));
    return this.lists.get(name) as Promise<Worded<Views[Name][1]>>;
  }
}

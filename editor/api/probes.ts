import type { NodeAPI } from 'node-red';
import { z } from 'zod';
import { Catalog } from '../../src/actions/catalog';
import { GeviError } from '../../src/common/errors';
import { field, validate } from '../../src/common/validation';
import { entryAt, formatPath, hasEntry, labelled, parsePath } from '../../src/setup/paths';
import { checkSite } from '../../src/doctor/site-checks';
import { pathSchema } from '../../src/files/read-file';
import type { Site } from '../../src/site/site';
import { FileStore } from '../../src/stores/file-store';
import type { SetupStore } from '../../src/stores/setup-store';
import { findPath } from '../../host/folder';
import { findServerNode } from '../../host/server-node';
import { SUBJECTS } from '../../src/common/texts';
import { fieldsOf } from './action-views';
import type { Draft, Probes } from './api-types';
import { withDraftSite } from './draft';
import { TEXTS } from './texts';

const TEST_LISTEN_MS = 3000;
const LEARN_MS = 30_000;
const PATHS_LISTED = 10_000;

export function testDraft(RED: NodeAPI, draft: Draft, request: unknown): Promise<Probes['test'][1]> {
  const { send } = validate(z.object({ send: z.boolean().default(false) }), request, 'BAD_INPUT', SUBJECTS.request());
  return withDraftSite(RED, draft, (site, config) =>
    checkSite(site, config, { listenMs: site.settings.transport === 'telnet' ? TEST_LISTEN_MS : 0, send }),
  );
}

function nextAction({ link, traffic }: Site, signal: AbortSignal): Promise<Probes['learn'][1]> {
  return new Promise((done, fail) => {
    const finish = (settle: () => void): void => {
      clearTimeout(timer);
      unsubscribe();
      link.off('state', onState);
      settle();
    };
    const onState = (): void => {
      if (link.state === 'disconnected')
        finish(() => fail(new GeviError('LINK_DOWN', TEXTS.noLink({ problem: link.problem ?? '' }))));
    };
    const timer = setTimeout(() => finish(() => done(null)), LEARN_MS);
    const unsubscribe = traffic.subscribe({ action: '', filters: [] }, ({ action }) =>
      finish(() => done(fieldsOf(action, traffic.dialect))),
    );
    signal.addEventListener('abort', () => finish(() => done(null)));
    link.on('state', onState).open();
  });
}

/** A running link is used, since a server may allow only a few. */
export function learnAction(
  RED: NodeAPI,
  draft: Draft,
  request: unknown,
  signal: AbortSignal,
): Promise<Probes['learn'][1]> {
  const { isDeployed } = validate(
    z.object({ isDeployed: z.boolean().default(false) }),
    request,
    'BAD_INPUT',
    SUBJECTS.request(),
  );
  const running = isDeployed ? findServerNode(RED, draft.id)?.getServer().site : undefined;
  return running?.link.state === 'connected'
    ? nextAction(running, signal)
    : withDraftSite(RED, draft, (site) => nextAction(site, signal));
}

/** Names only: no value of a setup goes to a pick list. */
export function listPaths(RED: NodeAPI, draft: Draft, request: unknown): Promise<Probes['paths'][1]> {
  const { file, below } = validate(
    z.object({ file: field(pathSchema.optional()), below: z.string().default('') }),
    request,
    'BAD_INPUT',
    SUBJECTS.request(),
  );
  const list = async (store: SetupStore): Promise<Probes['paths'][1]> => {
    const { root } = (await store.read()).file().setup;
    const path = parsePath(below);
    const parent = hasEntry(root, path) ? entryAt(root, path) : undefined;
    const children = parent?.type === 'folder' ? [...labelled(parent)].slice(0, PATHS_LISTED) : [];
    return children.map(([label, { type }]) => ({ path: formatPath([...path, label]), isFolder: type === 'folder' }));
  };
  return file === undefined
    ? withDraftSite(RED, draft, (site) => list(site.setup))
    : list(new FileStore(findPath(RED, file), Catalog.builtIn));
}

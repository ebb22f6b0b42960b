import { z } from 'zod';
import type { IndexEntry, Loaded } from '../../host/history/format';
import { noteOwnSetup } from '../../host/history/own-setup';
import { ownStoreOf } from '../../host/history/own-store';
import { TEXTS as HOST } from '../../host/history/texts';
import { findServerNode } from '../../host/server-node';
import { GeviError, problemOf } from '../../src/common/errors';
import { LANGUAGES } from '../../src/common/messages';
import { describe } from '../../src/common/wording';
import { BaseMappings } from '../../src/mappings/base-mappings';
import { countsOf, describeChange, diffEntries, diffRules } from '../../src/mappings/history/diff';
import { flowsStatus, importInto, reportedIn, type Workspace } from '../../src/mappings/history/flows-status';
import { withMoved } from '../../src/mappings/history/revision';
import { unknownCodes } from '../../src/mappings/learning/unknown-codes';
import { unpairedActions } from '../../src/mappings/learning/unpaired';
import { HISTORY_TEXTS } from '../../src/mappings/history/texts';
import { mappingReport } from '../../src/mappings/report/report';
import { writeMappingSheet } from '../../src/mappings/sheet/sheet-file';
import { REVIEW_TEXTS } from '../../src/mappings/texts';
import { maskMapping, readMapping, type Mapping } from '../../src/setup/views/mappings';
import { FileStore } from '../../src/stores/file-store';
import { checkCode, nameCodes } from './code-views';
import { commit, ownHashOf, preview } from './history-changes';
import { choicesSchema, read, workspaceOf, type HistoryCall } from './history-request';
import type { HistoryRoutes, HistoryState, RevisionView } from './history-types';
import type { Upload } from './mapping-upload';
import { deployLimitOf, listOf } from './mapping-views';

function viewOf({ number, time, user, tool, name, restored, counts, changes }: IndexEntry): RevisionView {
  const summary = changes.map(({ kind, id, caption }) => REVIEW_TEXTS[kind]({ id, caption: describe(caption) }));
  const count = counts.added + counts.changed + counts.removed + counts.other - changes.length;
  if (count > 0) summary.push(HISTORY_TEXTS.otherEntries({ count }));
  return { number, time, user, tool, name, restored, counts, summary };
}

async function state({ RED, history, site }: HistoryCall): Promise<HistoryState> {
  const warnings: HistoryState['warnings'] = [];
  const failed = (error: unknown): boolean => {
    warnings.push(HOST.ownUnreadable().and(problemOf(error)));
    return false;
  };
  // A gateway's setup is not fetched for each poll. It is noticed while a node follows it.
  const isFile = ownStoreOf(site) instanceof FileStore;
  const serverHasChanged = site && isFile && history.index() ? await noteOwnSetup(history, site).catch(failed) : false;
  const index = history.index();
  const marked = index?.revisions.find(({ number }) => number === index.onServer);
  if (isFile && marked && marked.hash !== index?.ownHash && !serverHasChanged && warnings.length === 0)
    warnings.push(HOST.ownDiffers({ number: marked.number }));
  const orphans = (index ? [] : history.others()).flatMap(({ server, revisions }) => {
    const { name = '', time = 0 } = revisions.at(-1) ?? {};
    return findServerNode(RED, server) ? [] : { server, name, revisions: revisions.length, time };
  });
  return {
    revisions: index?.revisions.map(viewOf).reverse() ?? [],
    onServer: index?.onServer ?? null,
    serverHasChanged,
    orphans,
    warnings,
  };
}

const revisionOf = (call: HistoryCall): Loaded =>
  call.history.load(read(call, { revision: z.int().optional() }).revision);

function uploadOf({ request, catalog, nameOf, codePage }: HistoryCall, { setup, name }: Loaded): Upload {
  return { request: { ...request, name, usesServerSetup: false }, setup, catalog, nameOf, codePage };
}

function workspaceFor(call: HistoryCall): Workspace {
  const line = call.history.line();
  if (line.newest.number === 0) throw new GeviError('NOT_FOUND', HOST.empty());
  return workspaceOf(call, line);
}

const movedOutOf = ({ moved }: Loaded, { catalog }: HistoryCall): Mapping[] =>
  moved.map(({ rule }) => readMapping(rule, catalog));

/** The file's name with the revision in it, so that downloads cannot be mixed up. */
function download({ name, number }: Loaded, ending: string, bytes: Buffer): { name: string; file: string } {
  const stem = name.replace(/(-r\d+)?\.set$/i, '');
  return { name: `${stem}-r${number}.${ending}`, file: bytes.toString('base64') };
}

async function changing(call: HistoryCall, change: () => Promise<void>): Promise<HistoryState> {
  await call.history.inTurn(change);
  return state(call);
}

export const HISTORY_ROUTES: {
  [Name in keyof HistoryRoutes]: (call: HistoryCall) => HistoryRoutes[Name][1] | Promise<HistoryRoutes[Name][1]>;
} = {
  state,
  preview,
  commit: async (call) => ({ ...(await commit(call)), state: await state(call) }),
  view(call) {
    const revision = revisionOf(call);
    const { number, name, identities, moved } = revision;
    const list = listOf(uploadOf(call, revision));
    const [{ root }, { catalog }] = [withMoved(revision), call];
    const captions = movedOutOf(revision, call).map((mapping) => maskMapping(mapping).caption);
    return {
      ...{ ...list, revision: number, name },
      ...(moved.length > 0 && { codes: unknownCodes(root, catalog), unpaired: unpairedActions(root, catalog) }),
      mappings: list.mappings.map((mapping, at) => ({ ...mapping, identity: identities[at] ?? '' })),
      moved: moved.map(({ identity, revision: when }, at) => ({
        identity,
        caption: captions[at] ?? '',
        revision: when,
      })),
    };
  },
  compare(call) {
    const { history, catalog, nameOf } = call;
    const { from, to } = read(call, { from: z.int(), to: z.int() });
    const [before, after] = [history.load(from), history.load(to)];
    const differences = diffRules(before, after);
    return {
      counts: countsOf(differences, before),
      changes: differences.map((difference) => describeChange(difference, catalog, nameOf)),
      entries: diffEntries(before, after, differences, catalog),
    };
  },
  download(call) {
    const revision = revisionOf(call);
    return download(revision, 'set', revision.bytes);
  },
  mark: (call) =>
    changing(call, async () => {
      const { history } = call;
      const { number } = history.load(read(call, { revision: z.int() }).revision);
      await history.append(history.line(), [], { onServer: number, ...(await ownHashOf(call)) });
    }),
  adopt: (call) =>
    changing(call, async () => {
      const { from } = read(call, { from: z.string() });
      if (findServerNode(call.RED, from)) throw new GeviError('NOT_FOUND', HOST.noOrphan());
      await call.history.adopt(from, await ownHashOf(call));
    }),
  forget: (call) => changing(call, () => call.history.forget()),
  import(call) {
    const { identities, run, flows } = read(call, {
      identities: z.array(z.string()),
      run: z.boolean().default(false),
      flows: z.unknown(),
    });
    return { ...importInto(workspaceFor(call), flows, identities, run), deployLimit: deployLimitOf(call.RED) };
  },
  flows(call) {
    const { flows, choices } = read(call, { flows: z.unknown(), choices: choicesSchema });
    return flowsStatus(workspaceFor(call), flows, choices);
  },
  'to-sheet'(call) {
    const [{ format }, revision] = [read(call, { format: z.enum(['csv', 'xlsx']) }), revisionOf(call)];
    return download(revision, format, writeMappingSheet(new BaseMappings(revision.setup.root, call.catalog), format));
  },
  report(call) {
    const { language, flows } = read(call, { language: z.enum(LANGUAGES).optional(), flows: z.unknown().optional() });
    const revision = revisionOf(call);
    const isNewest = revision.number === call.history.index()?.revisions.at(-1)?.number;
    const beyond =
      flows !== undefined && isNewest ? reportedIn(workspaceFor(call), flows) : { moved: movedOutOf(revision, call) };
    const { catalog, nameOf } = call;
    const options = {
      title: revision.name,
      catalog,
      nameOf,
      language,
      revision: revision.number,
      ...beyond,
    };
    return download(revision, 'html', Buffer.from(mappingReport(revision.setup.root, options)));
  },
  'name-codes'(call) {
    const revision = revisionOf(call);
    return nameCodes({ ...uploadOf(call, revision), setup: withMoved(revision) }, call.RED);
  },
  'check-code': (call) => checkCode(uploadOf(call, revisionOf(call))),
};

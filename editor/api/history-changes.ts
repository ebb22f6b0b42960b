// Every tool is a preview, and then a commit of exactly what was previewed.
import { basename } from 'node:path';
import { z } from 'zod';
import type { Loaded } from '../../host/history/format';
import { prepareOutside, type Prepared } from '../../host/history/outside-files';
import { ownNameOf, ownStoreOf } from '../../host/history/own-store';
import { TEXTS as HOST } from '../../host/history/texts';
import { GeviError, within } from '../../src/common/errors';
import { shortHash } from '../../src/common/hash';
import { LIMITS, MEGABYTE } from '../../src/common/limits';
import { defineTexts } from '../../src/common/messages';
import { isRecord } from '../../src/common/records';
import { planBulkEdit } from '../../src/mappings/bulk-plan';
import { emptyPatch } from '../../src/mappings/flows/flow-patch';
import { diffEntries, diffRules } from '../../src/mappings/history/diff';
import {
  proposeExport,
  proposeMove,
  proposePlan,
  proposeRestore,
  type Proposal,
} from '../../src/mappings/history/proposals';
import type { Line, Tool } from '../../src/mappings/history/revision';
import { HISTORY_TEXTS } from '../../src/mappings/history/texts';
import { planSheet } from '../../src/mappings/sheet/from-sheet';
import { readMappingSheet } from '../../src/mappings/sheet/sheet-file';
import { decodeSet } from '../../src/setup/codec/decode';
import { encodeVerified } from '../../src/setup/codec/verify';
import { FileStore } from '../../src/stores/file-store';
import { choicesSchema, read, workspaceOf, type HistoryCall } from './history-request';
import type { Committed, Preview } from './history-types';
import { TEXTS as API } from './texts';

const TEXTS = defineTexts('editor.history', {
  stale: {
    en: 'The setup has changed since this preview. Look at the preview again.',
    de: 'Das Setup hat sich seit dieser Vorschau geändert. Sehen Sie sich die Vorschau erneut an.',
  },
  undecided: {
    en: '{count} {count|conflict is|conflicts are} not settled. Choose a side for each.',
    de: '{count} {count|Konflikt ist|Konflikte sind} nicht entschieden. Wählen Sie jeweils eine Seite.',
  },
  notDeployed: {
    en: 'The server is not deployed. Deploy it, or choose a file.',
    de: 'Der Server ist nicht übernommen. Übernehmen Sie ihn, oder wählen Sie eine Datei.',
  },
});

const option = z.boolean().default(false);
const outside = { carryOver: option, choices: choicesSchema };
const changeSchema = z.discriminatedUnion('tool', [
  z.object({ tool: z.literal('upload'), name: z.string().max(255), isOnServer: z.boolean().optional(), ...outside }),
  z.object({ tool: z.literal('server'), ...outside }),
  z.object({
    tool: z.literal('export'),
    flows: z.unknown(),
    tabs: z.array(z.string()).default([]),
    asImport: option,
    choices: choicesSchema,
  }),
  z.object({ tool: z.literal('sheet'), prune: option }),
  z.object({ tool: z.literal('edit'), edit: z.unknown(), revision: z.int() }),
  z.object({ tool: z.literal('move'), identities: z.array(z.string()).min(1), flows: z.unknown() }),
  z.object({ tool: z.literal('restore'), revision: z.int() }),
]);
type Change = z.infer<typeof changeSchema>;
type CurrentLine = Line & { newest: Loaded };

/** The hash of the server's own setup. One that cannot be read now counts as changed once it can. */
export async function ownHashOf({ site, settings, catalog }: HistoryCall): Promise<{ ownHash?: string }> {
  const drafted =
    settings?.setupFile === undefined ? undefined : new FileStore(settings.setupFile, catalog, settings.setupEncoding);
  const own = await (ownStoreOf(site) ?? drafted)?.read().catch(() => undefined);
  return own ? { ownHash: own.revision } : {};
}

async function readOwn({ site, settings, catalog }: HistoryCall): Promise<{ name: string; bytes: Buffer }> {
  const path = settings?.setupFile;
  if (path !== undefined && path !== site?.settings.setupFile)
    return {
      name: basename(path),
      bytes: (await new FileStore(path, catalog, settings?.setupEncoding).read()).file().bytes,
    };
  if (!site) throw new GeviError('BAD_INPUT', TEXTS.notDeployed());
  return { name: ownNameOf(site), bytes: (await site.setup.read()).file().bytes };
}

async function prepareFile(
  call: HistoryCall,
  line: CurrentLine,
  change: Extract<Change, { tool: 'upload' | 'server' }>,
): Promise<Prepared> {
  const isUpload = change.tool === 'upload';
  const { name, bytes } = isUpload ? { name: change.name, bytes: call.file } : await readOwn(call);
  if (bytes.length > LIMITS.setBytes)
    throw new GeviError('LIMIT_EXCEEDED', API.fileTooLarge({ megabytes: LIMITS.setBytes / MEGABYTE }));
  const setup = within(name, () => decodeSet(bytes, { encoding: call.settings?.setupEncoding }));
  const isFirst = line.newest.number === 0;
  const isOnServer = !isUpload || (change.isOnServer ?? isFirst);
  const prepared = prepareOutside(call.history, workspaceOf(call, line), line.newest, {
    ...change,
    name,
    bytes,
    setup,
    isOnServer,
  });
  return isFirst || isOnServer ? { ...prepared, marks: { ...prepared.marks, ...(await ownHashOf(call)) } } : prepared;
}

async function prepare(call: HistoryCall, line: CurrentLine): Promise<Prepared> {
  const { change } = read(call, { change: changeSchema });
  if (change.tool === 'upload' || change.tool === 'server') return prepareFile(call, line, change);
  const { newest } = line;
  if (newest.number === 0) throw new GeviError('NOT_FOUND', HOST.empty());
  const [workspace, { catalog }, { root }] = [workspaceOf(call, line), call, newest.setup];
  const made = (tool: Tool, proposal: Proposal, restored?: Loaded): Prepared => {
    const { setup, identities, moved } = proposal;
    const bytes = restored?.bytes ?? (proposal.review.changes.length > 0 ? encodeVerified(setup) : newest.bytes);
    const isSame = bytes.equals(newest.bytes) && identities.join() === newest.identities.join();
    const addition = { setup, identities, moved, bytes, tool, name: newest.name, restored: restored?.number };
    return { proposal, bytes, additions: isSame ? [] : [addition] };
  };
  switch (change.tool) {
    case 'export':
      return made('export', proposeExport(workspace, change.flows, change, change.choices));
    case 'move':
      return made('move', proposeMove(workspace, change.flows, change.identities));
    case 'sheet':
      return made(
        'sheet',
        proposePlan(workspace, planSheet(readMappingSheet(call.file, call.codePage), root, catalog, change)),
      );
    case 'edit': {
      if (change.revision !== newest.number) throw new GeviError('STALE_REVISION', HISTORY_TEXTS.outdatedList());
      const tool = isRecord(change.edit) && change.edit.op === 'clone' ? 'clone' : 'retarget';
      return made(tool, proposePlan(workspace, planBulkEdit(change.edit, root, catalog)));
    }
    case 'restore': {
      const restored = call.history.load(change.revision);
      return made('restore', proposeRestore(workspace, restored), restored);
    }
  }
}

export async function preview(call: HistoryCall): Promise<Preview> {
  const line = call.history.line();
  const { newest } = line;
  const { proposal, bytes, additions } = await prepare(call, line);
  const { review, conflicts = [], lacking = [], advice = [], cautions = [], needsAsImport = false } = proposal;
  return {
    ...{ basedOn: newest.number, hash: shortHash(bytes), review, conflicts, lacking, steps: advice, needsAsImport },
    cautions,
    entries: newest.number === 0 ? [] : diffEntries(newest, proposal, diffRules(newest, proposal), call.catalog),
    isUnchanged: additions.length === 0,
  };
}

export function commit(call: HistoryCall): Promise<Omit<Committed, 'state'>> {
  const { history, user } = call;
  const { basedOn, hash } = read(call, { basedOn: z.int(), hash: z.string() });
  return history.inTurn(async () => {
    const line = history.line();
    if (line.newest.number !== basedOn) throw new GeviError('STALE_REVISION', TEXTS.stale());
    const { proposal, bytes, additions, marks } = await prepare(call, line);
    const { problems, isRefused } = proposal.review;
    const refusal = isRefused ? problems.at(-1) : undefined;
    if (refusal) throw new GeviError('BAD_INPUT', refusal.text);
    const count = proposal.conflicts?.filter(({ choice }) => !choice).length ?? 0;
    if (count > 0) throw new GeviError('BAD_INPUT', TEXTS.undecided({ count }));
    if (shortHash(bytes) !== hash) throw new GeviError('STALE_REVISION', TEXTS.stale());
    let patch = emptyPatch();
    const signed = additions.map((addition) => ({ ...addition, user }));
    // A patch that cannot be made must not leave a revision behind.
    const { newest } = await history.append(
      line,
      signed,
      marks,
      (next) => void (patch = proposal.patchFor?.(next) ?? patch),
    );
    return { revision: newest.number, patch };
  });
}

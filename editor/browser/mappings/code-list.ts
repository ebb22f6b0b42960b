import type { EntrySpec } from '../../../src/actions/catalog-schema';
import { positionKey, PRODUCT_NAMES } from '../../../src/actions/types';
import type { Worded } from '../../../src/common/messages';
import type { UnknownCode } from '../../../src/mappings/learning/unknown-codes';
import type { UnpairedAction } from '../../../src/mappings/learning/unpaired';
import type { ServerChoice } from '../api';
import { pickFrom, searchIn } from '../completions';
import { button, debounced, element, note, pagedList, showError, textInput, textOf } from '../dom';
import { t, type EditorNode } from '../red';
import { saveButton, teachForm, unpairedList, type SaveCatalog } from './code-lessons';
import { PairFields } from './code-pairs';
import { download } from './files';
import { ask } from './history-api';

const NOTES_SHOWN = 10;
const NOTES_SHOWN_MS = 15_000;

/** As if it had been changed in its dialog, so that Deploy and undo work. */
function setCatalog(server: EditorNode, catalogFile: string): void {
  RED.history.push({
    t: 'edit',
    node: server,
    changes: { catalogFile: server.catalogFile },
    changed: server.changed,
    dirty: RED.nodes.dirty(),
  });
  Object.assign(server, { catalogFile, changed: true, dirty: true });
  RED.nodes.dirty(true);
  RED.events.emit('nodes:change', server);
}

type Source = () => Parameters<typeof ask>[0];

/** Gives the server a new catalog, and says how each parameter was paired. */
function catalogSaver(file: Source, server: ServerChoice, changed: () => void): SaveCatalog {
  return async (change) => {
    const { node } = server;
    if (!node) throw new Error(t('needsServer'));
    const { catalogFile, notes } = await ask(file(), 'name-codes', { names: [], ...change });
    setCatalog(node, catalogFile);
    const lines = [...notes.slice(0, NOTES_SHOWN), t('namesKept')].map((line) => element('p', '', line));
    RED.notify(element('div').append(lines), { timeout: NOTES_SHOWN_MS });
    changed();
  };
}

/** The codes that have no name, each with its proposal, to accept or to name by hand. */
export function codeList(
  codes: Worded<UnknownCode>[],
  file: () => string,
  server: ServerChoice,
  named: () => void,
): JQuery {
  if (codes.length === 0) return $();
  const fields = new Map<number, { name: JQuery; pairs: PairFields }>();
  const actions = searchIn(async () =>
    (await server.list('actions')).map(({ name, category }) => ({ value: name, title: name, detail: category })),
  );
  const row = ({ code, ids, captions, params, proposal, disagreement }: Worded<UnknownCode>): JQuery => {
    const name = textInput(proposal?.name, t('codeName')).attr({ 'aria-label': t('codeName'), 'data-code': code });
    const pairs = new PairFields(params, params.length > 1);
    let offered: string | undefined;
    const offerPairs = async (): Promise<void> => {
      const known = await server.list('actions');
      const text = textOf(name).trim();
      if (text === offered) return;
      offered = text;
      const action = known.find(
        (each) => each.name.toLowerCase() === /[\w:]+(?=\s*\(|$)/.exec(text)?.[0].toLowerCase(),
      );
      pairs.offer(action?.params.map(({ key }) => key) ?? [], text === proposal?.name ? proposal.pairs : {});
    };
    // Without the list of actions, the names or the order still pair the parameters.
    const update = (): void => void offerPairs().catch(() => pairs.offer([]));
    name.on('input change', debounced(update));
    update();
    const view = element('div', 'gevi-mapping gevi-code').append(
      element('b', '', t('codeUse', { code, number: ids.length })),
      element('div', 'gevi-faint', `(${params.join(', ')}) ${captions.join(' · ')}`),
      proposal
        ? note('note', `${t('inferred')} ${proposal.evidence}`)
        : disagreement
          ? note('warning', disagreement)
          : [],
      name,
      pairs.view,
    );
    pickFrom(name, actions);
    fields.set(code, { name, pairs });
    return view;
  };
  const accept = async (): Promise<void> => {
    const all = [...fields].map(([code, { name, pairs }]) => ({ code, name: textOf(name).trim(), ...pairs.read() }));
    const names = all.filter(({ name }) => name !== '');
    if (names.length > 0) await catalogSaver(file, server, named)({ names });
  };
  return element('details', 'gevi-codes')
    .prop('open', true)
    .append(
      element('summary', '', t('unknownCodes', { number: codes.length })),
      pagedList(codes, row),
      saveButton(t('acceptNames'), accept),
    );
}

/** Pairs the setup's parameter names with the catalog's, and takes a real line of any action. */
export function pairingForms(
  unpaired: UnpairedAction[],
  file: Source,
  server: ServerChoice,
  changed: () => void,
): JQuery {
  const save = catalogSaver(file, server, changed);
  return element('div').append(unpairedList(unpaired, save), teachForm(save));
}

/** The names that were accepted. One that is forgotten comes back among the codes without a name. */
export function namedCodes(
  entries: EntrySpec[],
  file: () => string,
  { node }: ServerChoice,
  changed: () => void,
): JQuery {
  if (entries.length === 0 || !node) return $();
  const forget = (action: { product: string; name: string }): void =>
    void ask(file(), 'name-codes', { names: [], forget: [action] }).then(({ catalogFile }) => {
      setCatalog(node, catalogFile);
      changed();
    }, showError);
  const named = entries.flatMap(({ product, code, name, params }) => {
    const isNamedCode = product === 'gevisoft' && code !== undefined;
    if (!product || !(isNamedCode || params)) return [];
    const names = params?.map((param, at) => param.stored ?? param.name ?? positionKey(at)).join(', ');
    const label = `${isNamedCode ? code : PRODUCT_NAMES[product]}: ${name}${names === undefined ? '' : `(${names})`}`;
    return { product, name, label };
  });
  return element('details', 'gevi-named').append(
    element('summary', '', t('namedCodes', { number: named.length })),
    pagedList(named, ({ label, ...action }) =>
      element('div', 'gevi-bar').append(
        element('span', 'gevi-grow', label),
        button(t('rename'), 'pencil', () => forget(action)).addClass('red-ui-button-small'),
      ),
    ),
    button(t('downloadCatalog'), 'download', () => download(JSON.stringify(entries, null, 2), 'catalog.json')),
  );
}

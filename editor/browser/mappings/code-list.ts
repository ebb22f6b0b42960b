import type { EntrySpec } from '../../../src/actions/catalog-schema';
import { messageOf } from '../../../src/common/errors';
import type { Worded } from '../../../src/common/messages';
import type { UnknownCode } from '../../../src/mappings/learning/unknown-codes';
import type { ServerChoice } from '../api';
import { pickFrom, searchIn } from '../completions';
import { button, element, note, pagedList, showError, textInput, textOf } from '../dom';
import { t, type EditorNode } from '../red';
import { download } from './files';
import { ask, type SetupFile } from './setup-file';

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

/** The codes that have no name, each with its proposal, to accept or to name by hand. */
export function codeList(
  codes: Worded<UnknownCode>[],
  file: () => SetupFile,
  server: ServerChoice,
  named: () => void,
): JQuery {
  if (codes.length === 0) return $();
  const fields = new Map<number, { name: JQuery; order: JQuery }>();
  const actions = searchIn(async () =>
    (await server.list('actions')).map(({ name, category }) => ({ value: name, title: name, detail: category })),
  );
  const row = ({ code, ids, captions, params, proposal, disagreement }: Worded<UnknownCode>): JQuery => {
    const name = textInput(proposal?.name, t('codeName')).attr({ 'aria-label': t('codeName'), 'data-code': code });
    const order = textInput('', t('codeOrder', { params: params.join(', ') })).attr(
      'title',
      t('codeOrder', { params: params.join(', ') }),
    );
    const view = element('div', 'gevi-mapping gevi-code').append(
      element('b', '', t('codeUse', { code, number: ids.length })),
      element('div', 'gevi-faint', `(${params.join(', ')}) ${captions.join(' · ')}`),
      proposal
        ? note('note', `${t('inferred')} ${proposal.evidence}`)
        : disagreement
          ? note('warning', disagreement)
          : [],
      name,
      params.length > 1 ? order : [],
    );
    pickFrom(name, actions);
    fields.set(code, { name, order });
    return view;
  };
  const problem = element('div').attr('role', 'status');
  const accept = async (): Promise<void> => {
    const { node } = server;
    if (!node) throw new Error(t('needsServer'));
    const all = [...fields].map(([code, { name, order }]) => ({
      code,
      name: textOf(name).trim(),
      order: textOf(order),
    }));
    const names = all.filter(({ name }) => name !== '');
    if (names.length === 0) return;
    setCatalog(node, (await ask(file(), 'name-codes', { names })).catalogFile);
    RED.notify(element('p', '', t('namesKept')), {});
    named();
  };
  const acceptButton = button(t('acceptNames'), 'check', () => {
    acceptButton.prop('disabled', true);
    void accept()
      .catch((error: unknown) => problem.empty().append(note('problem', messageOf(error))))
      .then(() => acceptButton.prop('disabled', false));
  });
  return element('details', 'gevi-codes')
    .prop('open', true)
    .append(
      element('summary', '', t('unknownCodes', { number: codes.length })),
      pagedList(codes, row),
      problem,
      acceptButton,
    );
}

/** The names that were accepted. One that is forgotten comes back among the codes without a name. */
export function namedCodes(
  entries: EntrySpec[],
  file: () => SetupFile,
  { node }: ServerChoice,
  changed: () => void,
): JQuery {
  if (entries.length === 0 || !node) return $();
  const forget = (code: number): void =>
    void ask(file(), 'name-codes', { names: [], forget: [code] }).then(({ catalogFile }) => {
      setCatalog(node, catalogFile);
      changed();
    }, showError);
  const named = entries.flatMap(({ product, code, name }) =>
    product === 'gevisoft' && code !== undefined ? { code, name } : [],
  );
  return element('details', 'gevi-named').append(
    element('summary', '', t('namedCodes', { number: named.length })),
    pagedList(named, ({ code, name }) =>
      element('div', 'gevi-bar').append(
        element('span', 'gevi-grow', `${code}: ${name}`),
        button(t('rename'), 'pencil', () => forget(code)).addClass('red-ui-button-small'),
      ),
    ),
    button(t('downloadCatalog'), 'download', () => download(JSON.stringify(entries, null, 2), 'catalog.json')),
  );
}

import { PRODUCT_NAMES, PRODUCTS, type Product } from '../../../src/actions/types';
import { messageOf } from '../../../src/common/errors';
import type { UnpairedAction } from '../../../src/mappings/learning/unpaired';
import type { MappingRoutes } from '../../api/mapping-types';
import { busyButton, element, note, pagedList, textInput, textOf } from '../dom';
import { t } from '../red';
import { PairFields } from './code-pairs';

type CatalogChange = MappingRoutes['name-codes'][0];
export type SaveCatalog = (change: Partial<CatalogChange>) => Promise<void>;

/** A button, and above it the reason why its work has failed. */
export function saveButton(label: string, work: () => Promise<void>): JQuery {
  const problem = element('div').attr('role', 'status');
  const press = busyButton(label, 'check', async () => {
    problem.empty();
    await work().catch((error: unknown) => problem.append(note('problem', messageOf(error))));
  });
  return element('div').append(problem, press);
}

const lineInput = (hint: string): JQuery => textInput('', hint).attr({ title: hint, 'aria-label': hint });

/** The actions whose parameters the setup calls otherwise than the catalog. */
export function unpairedList(actions: UnpairedAction[], save: SaveCatalog): JQuery {
  if (actions.length === 0) return $();
  const row = ({ product, name, ids, params, open, proposed }: UnpairedAction): JQuery => {
    const fields = new PairFields(params, product === 'gevisoft' && params.length > open.length).offer(open, proposed);
    const line = lineInput(t('pairLine'));
    const pair = async (): Promise<void> => {
      const text = textOf(line).trim() || name;
      if (/[\w:]+(?=\s*\()|^[\w:]+$/.exec(text)?.[0].toLowerCase() !== name.toLowerCase())
        throw new Error(t('otherLine', { name }));
      await save({ lessons: [{ product, text, ...fields.read() }] });
    };
    return element('div', 'gevi-mapping gevi-code').append(
      element('b', '', t('pairUse', { product: PRODUCT_NAMES[product], name, number: ids.length })),
      element('div', 'gevi-faint', `(${params.join(', ')})`),
      fields.view,
      line,
      saveButton(t('pair'), pair),
    );
  };
  return element('details', 'gevi-unpaired')
    .prop('open', true)
    .append(element('summary', '', t('unpaired', { number: actions.length })), pagedList(actions, row));
}

export function teachForm(save: SaveCatalog): JQuery {
  const product = element('select')
    .attr('aria-label', t('teachProduct'))
    .append(PRODUCTS.map((each) => element('option', '', PRODUCT_NAMES[each]).val(each)));
  const line = lineInput(t('teachLine'));
  const teach = async (): Promise<void> => {
    if (!textOf(line).includes('(')) throw new Error(t('noLine'));
    await save({ lessons: [{ product: textOf(product) as Product, text: textOf(line) }] });
  };
  return element('details', 'gevi-teach').append(
    element('summary', '', t('teachAction')),
    element('div', 'gevi-code').append(product, line, saveButton(t('teach'), teach)),
  );
}

// Where a setup's names for parameters and the catalog's do not go together.
import type { Catalog } from '../actions/catalog';
import { PRODUCT_NAMES } from '../actions/types';
import type { Message } from '../common/messages';
import { someOf } from '../common/wording';
import { doubledNames } from '../setup/edits/stored-names';
import { EDIT_TEXTS } from '../setup/edits/texts';
import { valueNamed, type Folder } from '../setup/tree';
import { CODE, outputFolders, recorderOf, ruleFolders } from '../setup/views/mappings';
import { CHECK_TEXTS } from './check-texts';
import { unpairedActions } from './learning/unpaired';

interface NameFinding {
  kind: 'unverified' | 'parameter';
  ids: number[];
  message: Message;
}

function doubledIn(side: Folder, catalog: Catalog): Message[] {
  const action = recorderOf(side) ? undefined : catalog.nameOfCode(Number(valueNamed(side, CODE)), 'gevisoft');
  if (action === undefined) return [];
  return doubledNames(side, catalog.signatureOf(action, 'gevisoft')).map(([param, stored]) =>
    CHECK_TEXTS.doubledParam({ action, param, stored }),
  );
}

export function checkNames(root: Folder, catalog: Catalog): NameFinding[] {
  const unpaired = unpairedActions(root, catalog).map(({ product, name, ids, params }): NameFinding => {
    const fact = CHECK_TEXTS.unpaired({ product: PRODUCT_NAMES[product], action: name, params: someOf(params) });
    return { kind: 'unverified', ids, message: fact.and(EDIT_TEXTS.howToPair()) };
  });
  const doubled = ruleFolders(root).flatMap((rule) =>
    [rule, ...outputFolders(rule)]
      .flatMap((side) => doubledIn(side, catalog))
      .map((message): NameFinding => ({ kind: 'parameter', ids: [Number(rule.name)], message })),
  );
  return [...unpaired, ...doubled];
}

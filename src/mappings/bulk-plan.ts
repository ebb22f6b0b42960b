import type { Catalog } from '../actions/catalog';
import { GeviError, within } from '../common/errors';
import type { Message } from '../common/messages';
import { planClone } from '../setup/edits/clone';
import { updateRule } from '../setup/edits/mapping-writer';
import { planRetarget } from '../setup/edits/retarget';
import { readEdits } from '../setup/edits/schema';
import type { Folder } from '../setup/tree';
import { BaseMappings } from './base-mappings';
import { Plan } from './plan';
import { TEXTS } from './texts';

/** A `clone` or `retarget` edit, as the steps that it comes to. */
export function planBulkEdit(given: unknown, root: Folder, catalog: Catalog): Plan {
  const [edit] = readEdits([given]);
  const { mappings, servers, trial } = new BaseMappings(root, catalog);
  const plan = new Plan();
  const warn = (text: Message): void => plan.warn(text);
  if (edit?.op === 'clone') {
    for (const clone of planClone(edit, mappings, catalog, warn)) plan.add(clone, TEXTS.cloneOf({ id: clone.copyOf }));
  } else if (edit?.op === 'retarget') {
    for (const update of planRetarget(edit, mappings, servers, warn)) {
      const place = TEXTS.mapping({ id: update.id });
      if (plan.attempt(() => within(place, () => updateRule(trial, trial.original(update.id), update.mapping))))
        plan.add(update, place);
    }
  } else throw new GeviError('BAD_EDIT', TEXTS.noBulkEdit());
  return plan;
}

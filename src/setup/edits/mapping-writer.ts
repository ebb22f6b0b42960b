import { within } from '../../common/errors';
import { putChild, putValue } from '../order';
import { childNamed, folder, textNamed, type Folder } from '../tree';
import { CAPTION, CODE, OUTPUTS_FOLDER, readInput } from '../views/mappings';
import { freshAction, keepsAction, keepsParams, unmaskCaption, type MappingContext } from './mapping-context';
import { withOutputs } from './output-writer';
import { withBlankInput, withInputParams } from './param-entries';
import type { InputPatch, MappingPatch } from './schema';

function withInput(context: MappingContext, rule: Folder, patch: InputPatch): Folder {
  const old = readInput(rule, context.catalog);
  const isNew = !childNamed(rule, CODE) && !rule.name;
  if (!isNew && keepsAction(patch, old)) {
    return keepsParams(patch, old)
      ? rule
      : withInputParams(
          rule,
          patch.params ?? {},
          context.storedAction(context.catalog.signatureOf(old.name ?? '', 'gevisoft'), old.code),
        );
  }
  const { signature, code } = context.identify(patch, 'gevisoft', old);
  const base =
    code === old.code ? rule : withBlankInput(putValue(rule, CODE, code), context.blanksFor(signature, code));
  // Dropping the old filters unasked would make the mapping fire for every such action.
  return withInputParams(base, patch.params ?? old.params, context.storedAction(signature, code));
}

/** Touches only the entries that must change. */
export function updateRule(context: MappingContext, rule: Folder, { caption, input, outputs }: MappingPatch): Folder {
  let result = rule;
  const oldCaption = textNamed(rule, CAPTION) ?? '';
  const newCaption = within('caption', () => unmaskCaption(caption ?? oldCaption, oldCaption));
  if (newCaption !== oldCaption) result = putValue(result, CAPTION, newCaption);
  if (input) result = within('input', () => withInput(context, result, input));
  return outputs ? withOutputs(context, result, outputs) : result;
}

/** A copy of `model`, with all that we do not understand in it, or else a new one. It is numbered later. */
export function createRule(context: MappingContext, patch: MappingPatch, model?: Folder): Folder {
  if (model) return updateRule(context, model, patch);
  return updateRule(context, putChild(freshAction(patch.input?.name ?? ''), folder(OUTPUTS_FOLDER)), patch);
}

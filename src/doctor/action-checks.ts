import type { ArgumentForm, Dialect } from '../actions/format';
import type { Signature } from '../actions/signature';
import { readSyntax } from '../actions/syntax';
import type { ActionLine } from '../actions/types';
import { typeMismatch } from '../actions/type-check';
import { getOrCreate } from '../common/collections';
import type { Message } from '../common/messages';
import { excerpt } from '../common/wording';
import type { Finding } from './report';
import { TOPICS } from './texts';
import { ACTION_TEXTS, SIGNATURE_TEXTS } from './traffic-texts';

const NAMES_SHOWN = 50;

function misfit(action: ActionLine, signature: Signature): Message | undefined {
  const unlisted = Object.keys(action.params).filter((key) => !signature.keys.includes(key));
  if (unlisted.length > 0 && signature.complete)
    return ACTION_TEXTS.extraParams({ params: excerpt(unlisted.join(', ')) });
  const missing = signature.keys.filter(
    (key, at) => !Object.hasOwn(action.params, key) && !signature.params[at]?.optional,
  );
  if (missing.length > 0 && signature.complete) return ACTION_TEXTS.missingParams({ params: missing.join(', ') });
  return typeMismatch(action, signature);
}

function checkAction(heard: ActionLine[], name: string, { catalog, product }: Dialect): Finding {
  const signature = catalog.find(name, product);
  const odd = signature && heard.find((action) => misfit(action, signature));
  const seen = { count: heard.length, action: excerpt((odd ?? heard[0])?.text ?? '') };
  const topic = TOPICS.action();
  if (!signature?.entry.params) {
    return { topic, level: 'note', text: ACTION_TEXTS.notInCatalog(seen) };
  }
  const listed = SIGNATURE_TEXTS[signature.entry.standing]({ params: signature.keys.join(', ') });
  if (!odd) return { topic, level: 'ok', text: ACTION_TEXTS.fits({ ...seen, signature: listed }) };
  const text = ACTION_TEXTS.doesNotFit({ ...seen, signature: listed, problem: misfit(odd, signature) ?? '' });
  return { topic, level: 'note', text };
}

export function checkActions(actions: ActionLine[], dialect: Dialect): Finding[] {
  const byName = new Map<string, ActionLine[]>();
  for (const action of actions) getOrCreate(byName, action.name, () => []).push(action);
  if (byName.size === 0) {
    return [{ topic: TOPICS.action(), level: 'note', text: ACTION_TEXTS.noneHeard() }];
  }
  return [...byName].slice(0, NAMES_SHOWN).map(([name, heard]) => checkAction(heard, name, dialect));
}

/** `auto` unless the server's own actions all show the other form than the product's default. */
export function detectArgumentForm(actions: ActionLine[], { product, argumentForm }: Dialect): ArgumentForm {
  const named = actions.flatMap(({ text }) => readSyntax(text).args.map(({ name }) => name !== undefined));
  if (named.length === 0) return argumentForm;
  if (product !== 'gcore' && named.every(Boolean)) return 'name';
  return product === 'gcore' && !named.some(Boolean) ? 'position' : argumentForm;
}

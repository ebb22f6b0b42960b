import type { ArgumentForm, Dialect } from '../actions/format';
import type { Signature } from '../actions/signature';
import { readSyntax } from '../actions/syntax';
import type { ActionLine } from '../actions/types';
import { typeMismatch } from '../actions/type-check';
import { getOrCreate } from '../common/collections';
import { excerpt } from '../common/wording';
import type { Finding } from './report';

const NAMES_SHOWN = 50;

function misfit(action: ActionLine, signature: Signature): string | undefined {
  const unlisted = Object.keys(action.params).filter((key) => !signature.keys.includes(key));
  if (unlisted.length > 0 && signature.complete) return `it also has ${excerpt(unlisted.join(', '))}.`;
  const missing = signature.keys.filter(
    (key, at) => !Object.hasOwn(action.params, key) && !signature.params[at]?.optional,
  );
  if (missing.length > 0 && signature.complete) return `it lacks ${missing.join(', ')}.`;
  return typeMismatch(action, signature);
}

function checkAction(heard: ActionLine[], name: string, { catalog, product }: Dialect): Finding {
  const signature = catalog.find(name, product);
  const odd = signature && heard.find((action) => misfit(action, signature));
  const seen = `${heard.length} x ${excerpt((odd ?? heard[0])?.text ?? '')}`;
  const topic = 'Action';
  if (!signature?.entry.params) {
    return { topic, level: 'note', text: `${seen} is not in the catalog with parameters. It passes through as it is.` };
  }
  const listed = `the catalog's ${signature.entry.standing} signature (${signature.keys.join(', ')})`;
  if (!odd) return { topic, level: 'ok', text: `${seen} fits ${listed}.` };
  const text = `${seen} does not fit ${listed}: ${misfit(odd, signature) ?? ''} Correct it in a catalog file.`;
  return { topic, level: 'note', text };
}

export function checkActions(actions: ActionLine[], dialect: Dialect): Finding[] {
  const byName = new Map<string, ActionLine[]>();
  for (const action of actions) getOrCreate(byName, action.name, () => []).push(action);
  if (byName.size === 0) {
    return [
      { topic: 'Action', level: 'note', text: 'None heard. Switch a camera or trip a contact during the check.' },
    ];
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

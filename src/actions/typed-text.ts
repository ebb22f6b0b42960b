import { GeviError } from '../common/errors';
import { excerpt } from '../common/wording';
import { straighten } from './syntax';
import { TEXTS } from './texts';

/** Action text from a node's settings, as people type and paste it. */
export function typedAction(text: string): string {
  const straight = straighten(text);
  const variable = /\$\{([^{}\s]+)\}/.exec(straight.replace(/"(?:\\.|[^"\\])*"/g, ''))?.[1];
  if (variable === undefined) return straight;
  throw new GeviError('BAD_SETTINGS', TEXTS.variableInText({ name: excerpt(variable) }));
}

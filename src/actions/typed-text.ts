import { GeviError } from '../common/errors';
import { excerpt } from '../common/wording';
import { straighten } from './syntax';

/** Action text from a node's settings, as people type and paste it. */
export function typedAction(text: string): string {
  const straight = straighten(text);
  const variable = /\$\{([^{}\s]+)\}/.exec(straight.replace(/"(?:\\.|[^"\\])*"/g, ''))?.[1];
  if (variable === undefined) return straight;
  const problem = `The environment variable ${excerpt(variable)} is not set, or is only a part of the text, where Node-RED does not fill it in.`;
  throw new GeviError('BAD_SETTINGS', `${problem} Make it the whole value of a parameter.`);
}

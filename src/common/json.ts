import { decodeTextFile } from './encodings';
import { GeviError, messageOf } from './errors';
import type { Message } from './messages';
import { TEXTS } from './texts';
import { excerpt } from './wording';

/** Every program reads ASCII alike. PowerShell, for one, garbles other text that passes through it. */
export function asciiJson(json: string): string {
  return json.replace(/[\u0080-\uffff]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`);
}

export const parseJsonFile = (bytes: Buffer): unknown => parseJson(decodeTextFile(bytes).text);

export function parseJson(given: string): unknown {
  const text = given.trimEnd();
  if (text === '') throw new GeviError('BAD_FILE', TEXTS.emptyJson());
  try {
    return JSON.parse(text);
  } catch (error) {
    throw new GeviError('BAD_FILE', explain(messageOf(error), text));
  }
}

const CONTEXT_LENGTH = 10;

/** Where the engine gives no position, it quotes the text around the fault. */
function positionOf(complaint: string, text: string): number {
  const stated = /at position (\d+)/.exec(complaint);
  const quoted = /^Unexpected token '(.)', (\.\.\.)?"(.*)"(\.\.\.)? is not/s.exec(complaint);
  if (!quoted) return Number(stated?.[1] ?? text.length);
  const [, token = '', cutInFront, context = '', cutBehind] = quoted;
  if (cutInFront) return (cutBehind ? text.indexOf(context) : text.length - context.length) + CONTEXT_LENGTH;
  return cutBehind ? context.length - CONTEXT_LENGTH : text.lastIndexOf(token);
}

function explain(complaint: string, text: string): Message {
  // The quoted text may hold a password.
  const problem = excerpt(complaint.replace(/(?: in JSON)? at position .*|, (\.\.\.)?".*/s, ''));
  const lines = text.slice(0, positionOf(complaint, text)).split(/\r\n?|\n/);
  return TEXTS.badJson({ complaint: problem, line: lines.length, column: (lines.at(-1) ?? '').length + 1 });
}

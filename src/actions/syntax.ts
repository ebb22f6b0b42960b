import { GeviError } from '../common/errors';
import { LIMITS } from '../common/limits';
import type { Message } from '../common/messages';
import { setOwn } from '../common/records';
import { holdsSecret, MASK } from '../common/secrets';
import { excerpt } from '../common/wording';
import { SYNTAX_TEXTS } from './texts';
import { positionKey, type Params, type Value } from './types';

export interface Argument {
  name: string | undefined;
  value: Value;
  /** The value exactly as written. */
  spelling: string;
}

/** Action text taken apart, before the catalog has named anything. */
export interface Syntax {
  name: string;
  args: Argument[];
  parenthesized: boolean;
}

export class ActionTextError extends GeviError {
  constructor(
    text: string,
    /** Counted from 1. */
    readonly column: number,
    problem: Message | string,
  ) {
    super(
      'BAD_ACTION_TEXT',
      SYNTAX_TEXTS.unreadable({ column, problem, text: holdsSecret(text) ? MASK : excerpt(text) }),
    );
  }
}

const NAME = String.raw`[A-Za-z_\xc0-\u024f][\w.\xc0-\u024f-]*`;
const ACTION_NAME = new RegExp(`${NAME}(?::+${NAME})*`, 'y');
// A drive or a URL scheme in a bare word is no parameter name.
const ARGUMENT_NAME = new RegExp(String.raw`${NAME}(?=[ \t]*:(?!\\|//))`, 'y');
const GUID_IN_BRACES = /\{[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}\}/iy;
const BARE_TIME_STAMP = /\d{4}\/\d\d\/\d\d \d\d:\d\d:\d\d,\d{3}(?: GMT[+-]\d\d:\d\d)?/y;
const BARE_WORD = /[^,(){}"\r\n]*/y;
const INTEGER = /^(?:[+-]?\d+|0x[\da-f]+)$/i;
const DECIMAL = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i;
const LONGEST_NUMBER = 400;
const SAFE_DIGITS = 15;
const ZERO = '0'.charCodeAt(0);

const isDigit = (character: string | undefined): boolean =>
  character !== undefined && character >= '0' && character <= '9';

function matchAt(pattern: RegExp, text: string, index: number): string | undefined {
  pattern.lastIndex = index;
  return pattern.test(text) ? text.slice(index, pattern.lastIndex) : undefined;
}

export function isActionName(text: string): boolean {
  return matchAt(ACTION_NAME, text, 0) === text;
}

export function isParamName(text: string): boolean {
  return matchAt(ARGUMENT_NAME, `${text}:`, 0) === text;
}

/** The value of an argument written without quotes. */
export function valueOfWord(word: string): Exclude<Value, Params> {
  if (word === '') return null;
  if (word.length > LONGEST_NUMBER) return word;
  if (INTEGER.test(word)) {
    const number = Number(word);
    return Number.isSafeInteger(number) ? number + 0 : BigInt(word).toString();
  }
  if (DECIMAL.test(word) && Number.isFinite(Number(word))) return Number(word);
  const lower = word.toLowerCase();
  return lower === 'true' || lower === 'false' ? lower === 'true' : word;
}

/** Whether a value for a device is its name: text that spells no number, nor true or false. */
export function isDeviceName(value: unknown): value is string {
  return typeof value === 'string' && typeof valueOfWord(value.trim()) === 'string' && !/^\d+$/.test(value);
}

/** Making an error costs far more than reading a line, and a peer can send any amount of garbage. */
const UNEXPLAINED = new Error('not action text');

class Scanner {
  private at = 0;

  constructor(
    private readonly text: string,
    private readonly explains: boolean,
  ) {}

  action(): Syntax {
    if (this.text.length > LIMITS.lineBytes) {
      throw new GeviError('LIMIT_EXCEEDED', SYNTAX_TEXTS.tooLong());
    }
    if (this.peek() === '@') this.at++;
    this.peek();
    const name = this.take(ACTION_NAME) ?? this.fail(SYNTAX_TEXTS.expectedName());
    const parenthesized = this.peek() === '(';
    const args = parenthesized ? this.argumentList(')', 0) : [];
    if (this.peek() !== undefined)
      this.fail(parenthesized ? SYNTAX_TEXTS.expectedEnd() : SYNTAX_TEXTS.expectedOpener());
    return { name, args, parenthesized };
  }

  private argumentList(closer: string, level: number): Argument[] {
    if (level > LIMITS.groupLevels) this.fail(SYNTAX_TEXTS.tooDeep({ limit: LIMITS.groupLevels }));
    const args: Argument[] = [];
    this.at++;
    if (this.peek() !== closer) {
      args.push(this.argument(level));
      while (this.peek() === ',') {
        if (args.length === LIMITS.arguments) this.fail(SYNTAX_TEXTS.tooManyArguments({ limit: LIMITS.arguments }));
        this.at++;
        args.push(this.argument(level));
      }
      if (this.peek() !== closer) this.fail(SYNTAX_TEXTS.expectedCloser({ closer }));
    }
    this.at++;
    return args;
  }

  private argument(level: number): Argument {
    const name = isDigit(this.peek()) ? undefined : this.take(ARGUMENT_NAME);
    if (name !== undefined) this.at = this.text.indexOf(':', this.at) + 1;
    const first = this.peek();
    const start = this.at;
    const number = this.plainNumber();
    if (number !== undefined) return { name, value: number, spelling: this.text.slice(start, this.at) };
    if (first === '"') return { name, value: this.quoted(), spelling: this.text.slice(start, this.at) };
    if (first === '{') {
      const value = this.take(GUID_IN_BRACES) ?? this.group(level + 1);
      return { name, value, spelling: this.text.slice(start, this.at) };
    }
    const spelling = (this.take(BARE_TIME_STAMP) ?? this.take(BARE_WORD) ?? '').trimEnd();
    return { name, value: valueOfWord(spelling), spelling };
  }

  /** Most arguments are a few digits, and need none of the patterns. */
  private plainNumber(): number | undefined {
    const { text, at } = this;
    let end = at;
    let number = 0;
    while (end - at < SAFE_DIGITS && isDigit(text[end])) number = number * 10 + (text.charCodeAt(end++) - ZERO);
    if (end === at || (text[end] !== ',' && text[end] !== ')')) return undefined;
    this.at = end;
    return number;
  }

  private group(level: number): Params {
    const members: Params = {};
    this.argumentList('}', level).forEach(({ name, value }, index) => {
      let key = name ?? positionKey(index);
      // A name given twice keeps both values.
      for (let spare = index; Object.hasOwn(members, key); spare++) key = positionKey(spare);
      setOwn(members, key, value);
    });
    return members;
  }

  private quoted(): string {
    const { text } = this;
    let value = '';
    let runStart = this.at + 1;
    for (let index = runStart; index < text.length; index++) {
      const character = text[index];
      if (character !== '"' && character !== '\\') continue;
      const next = text[index + 1];
      if (next === '"' || (next === '\\' && character === '\\')) {
        value += text.slice(runStart, index);
        runStart = ++index;
      } else if (character === '"') {
        this.at = index + 1;
        return value + text.slice(runStart, index);
      }
    }
    return this.fail(SYNTAX_TEXTS.unclosedQuote());
  }

  /** Skips white space and returns the next character. */
  private peek(): string | undefined {
    let character = this.text[this.at];
    while (character === ' ' || character === '\t' || character === '\r' || character === '\n') {
      character = this.text[++this.at];
    }
    return character;
  }

  private take(pattern: RegExp): string | undefined {
    const token = matchAt(pattern, this.text, this.at);
    if (token !== undefined) this.at += token.length;
    return token;
  }

  private fail(problem: Message): never {
    throw this.explains ? new ActionTextError(this.text, this.at + 1, problem) : UNEXPLAINED;
  }
}

export function readSyntax(text: string): Syntax {
  return new Scanner(text, true).action();
}

export function tryReadSyntax(text: string): Syntax | undefined {
  try {
    return new Scanner(text, false).action();
  } catch {
    return undefined;
  }
}

/** Whether a bare word such as `a:b` would be read as a name and a value when it stands alone. */
export function startsLikeName(word: string): boolean {
  return matchAt(ARGUMENT_NAME, word, 0) !== undefined;
}

/** Word processors and spreadsheets make quotes typographic and spaces hard. Inside straight quotes both are text. */
export function straighten(text: string): string {
  if (!/[„“”«»\u00a0\u202f]/.test(text)) return text;
  return text.replace(/"(?:\\.|[^"\\])*"|[„“”«»]([^„“”«»"]*)[„“”«»"]|[\u00a0\u202f]/g, (whole, inner?: string) => {
    if (inner !== undefined) return `"${inner}"`;
    return whole.length === 1 ? ' ' : whole;
  });
}

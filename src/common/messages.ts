// An error or finding is data: a key, parameters and a place. It becomes a sentence only where it is shown.
import { isList, isRecord, setOwn } from './records';

/** Adding one makes the compiler list every text that lacks it. */
export const LANGUAGES = ['en', 'de'] as const;
export type Language = (typeof LANGUAGES)[number];

/** A string is a value, such as a name or a path, and is shown as it is in every language. */
export type Phrase = string | number | Message;

/** Whoever a message is worded for. */
export interface Reader {
  language: Language;
  /** The dialog's label for a setting, such as `stopAfter` or `steps[0].dwell`. */
  labelOf?: (setting: string) => string | undefined;
}

type Texts = Readonly<Record<Language, string>>;
type Params = Readonly<Record<string, Phrase | readonly Phrase[]>>;

export class Message {
  constructor(
    readonly key: string,
    readonly params: Params,
    readonly texts: Texts,
    /** From the outside in, such as a file and then its row. */
    readonly place: readonly Phrase[] = [],
    /** Further sentences, such as advice. */
    readonly more: readonly Message[] = [],
  ) {}

  /** The same message, inside `place`. */
  at(place: Phrase): Message {
    return new Message(this.key, this.params, this.texts, [place, ...this.place], this.more);
  }

  /** The same message, followed by those of `sentences` that are there. */
  and(...sentences: (Message | undefined)[]): Message {
    const more = [...this.more, ...sentences.filter((sentence) => sentence !== undefined)];
    return new Message(this.key, this.params, this.texts, this.place, more);
  }

  /** Whether it was made from that text. */
  is(text: { readonly key: string }): boolean {
    return this.key === text.key;
  }

  /** Whether it, or a message among its parameters, was made from that text. */
  mentions(text: { readonly key: string }): boolean {
    const parts = Object.values(this.params).flat();
    return this.is(text) || parts.some((part) => part instanceof Message && part.mentions(text));
  }

  toString(): string {
    return inWords(this);
  }

  /** JSON that has no reader of its own, such as a reply over REST, is English. */
  toJSON(): string {
    return inWords(this);
  }
}

/** What stands between the braces of each placeholder. A brace before anything but a small letter is itself. */
type Placeholders<Text, Found = never> = Text extends `${string}{${infer First}${infer Rest}`
  ? First extends Uppercase<First>
    ? Placeholders<Rest, Found>
    : Rest extends `${infer Inner}}${infer After}`
      ? Placeholders<After, Found | `${First}${Inner}`>
      : Found
  : Found;
type Shown<Text> = Exclude<Placeholders<Text>, `${string}|${string}`>;
type CountOf<Placeholder> = Placeholder extends `${infer Name}|${string}` ? Name : never;
type Counts<Text> = CountOf<Placeholders<Text>>;

type ShowsTheSame<Text, English> = [Shown<Text>, Shown<English>] extends [Shown<English>, Shown<Text>]
  ? string extends Text
    ? 'a text must be one literal'
    : Text
  : 'its placeholders differ from the English text';
type Checked<Table extends Record<string, Texts>> = {
  [Key in keyof Table]: { [Each in Language]: ShowsTheSame<Table[Key][Each], Table[Key]['en']> };
};

type NamesOf<Text extends Texts> = (Shown<Text['en']> | Counts<Text[Language]>) & string;
type ParamsOf<Text extends Texts> = {
  [Name in NamesOf<Text>]: Name extends Counts<Text[Language]> ? number : Phrase;
};
type Maker<Text extends Texts> = { readonly key: string } & ([NamesOf<Text>] extends [never]
  ? () => Message
  : (params: ParamsOf<Text>) => Message);

/**
 * Gives a function for each text, which makes its message with the key `area.name`. In a text, `{name}` is a parameter,
 * `{count|camera|cameras}` chooses among the language's plural forms, and `{{name}}` shows `{name}`.
 */
export function defineTexts<const Table extends Record<string, Texts>>(
  area: string,
  table: Table & Checked<Table>,
): { readonly [Name in keyof Table]: Maker<Table[Name]> } {
  const makers = Object.entries<Texts>(table).map(([name, texts]) => {
    const key = `${area}.${name}`;
    return [name, Object.assign((params: Params = {}) => new Message(key, params, texts), { key })];
  });
  return Object.fromEntries(makers) as { [Name in keyof Table]: Maker<Table[Name]> };
}

const AS_GIVEN = Object.fromEntries(LANGUAGES.map((language) => [language, '{text}'])) as Texts;

/** Words that are not ours, such as a peer's or a library's. */
export const verbatim = (text: string): Message => new Message('verbatim', { text }, AS_GIVEN);

/** A property of a node. The editor shows its label instead. */
export const setting = (name: string): Message => new Message('setting', { text: name }, AS_GIVEN);

/** Leaves out the parts that are absent or empty. */
export function joined(parts: readonly (Phrase | undefined)[], separator = ', '): Message {
  const present = parts.filter((part) => part !== undefined).filter((part) => part !== '');
  return new Message('joined', { text: present.flatMap((part, at) => (at ? [separator, part] : [part])) }, AS_GIVEN);
}

const ENGLISH: Reader = { language: 'en' };
const PLACEHOLDER = /\{\{(\w+)\}\}|\{([a-z]\w*)(?:\|([^}]*))?\}/g;
const PLURAL_ORDER = ['zero', 'one', 'two', 'few', 'many', 'other'] as const;
const pluralForms: Partial<Record<Language, (count: number) => number>> = {};

function pluralFormIn(language: Language): (count: number) => number {
  const rules = new Intl.PluralRules(language);
  const forms = PLURAL_ORDER.filter((form) => rules.resolvedOptions().pluralCategories.includes(form));
  return (count) => forms.indexOf(rules.select(count));
}

export function inWords(phrase: Phrase, reader: Reader = ENGLISH): string {
  if (typeof phrase !== 'object') return String(phrase);
  const { key, params, texts, place, more } = phrase;
  const { language, labelOf } = reader;
  const wordsOf = (parts: Params[string] = ''): string =>
    [parts]
      .flat()
      .map((part) => inWords(part, reader))
      .join('');
  const fill = (_: string, literal?: string, name = '', forms?: string): string => {
    if (literal !== undefined) return `{${literal}}`;
    if (forms === undefined) return wordsOf(params[name]);
    return forms.split('|')[(pluralForms[language] ??= pluralFormIn(language))(Number(params[name]))] ?? '';
  };
  const label = key === 'setting' ? labelOf?.(wordsOf(params.text)) : undefined;
  const text = label ?? texts[language].replace(PLACEHOLDER, fill);
  return [...place.map(wordsOf), [text, ...more.map(wordsOf)].join(' ')].join(': ');
}

export type Worded<T> = T extends Message
  ? string
  : T extends Date | Uint8Array
    ? T
    : T extends object
      ? { [Key in keyof T]: Worded<T[Key]> }
      : T;

/** A copy of plain data, with each message in it as a sentence. */
export function worded<T>(data: T, reader: Reader = ENGLISH): Worded<T> {
  const copy = (value: unknown): unknown => {
    if (value instanceof Message) return inWords(value, reader);
    if (isList(value)) return value.map(copy);
    if (!isRecord(value)) return value;
    const record: Record<string, unknown> = {};
    for (const [name, member] of Object.entries(value)) setOwn(record, name, copy(member));
    return record;
  };
  return copy(data) as Worded<T>;
}

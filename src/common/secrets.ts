// The one rule for what is secret: a value by its name, and a text by the login or the named secret in it.
export const MASK = '********';

const PASSWORD = String.raw`(?:passw(?:or)?d|passwort|kennwort|passphrase|pwd|secret|token)(?:_?hash)?\d{0,2}`;
const KEY = String.raw`(?:pin[_ -]?code|(?:api|access|private|secret)[_ -]?key|(?<![a-z])(?:pin|pass|pw))\d{0,2}`;
/** In `UserPIN` or `DoorPin`. It needs its capital, or `Spin` would be one, and an `OutputPin` is a wire. */
const JOINED_PIN = String.raw`(?<=[a-z])(?<![Ii]nput|[Oo]utput|[Rr]elay)(?:Pin|PIN)\d{0,2}`;

const named = (rest: string, flags = ''): RegExp[] => [
  new RegExp(`(?:${PASSWORD}|${KEY})${rest}`, `i${flags}`),
  new RegExp(`${JOINED_PIN}${rest}`, flags),
];

const PASSWORD_NAME = new RegExp(`${PASSWORD}$`, 'i');
const SECRET_NAMES = named('$');
/** As in `Password: x`, `&password=x` and JSON. */
const ASSIGNS = String.raw`\\?["']?\s{0,4}[:=]\s{0,4}`;
const LOGIN = String.raw`[^\s/"]{1,200}(?=@)`;
const SECRET_TEXTS = [...named(ASSIGNS), new RegExp(`://${LOGIN}`), /authorization:\s{0,4}(?:basic|bearer)/i];
const SECRET_PARTS = [
  /(?<=authorization:\s{0,4}(?:basic|bearer)\s)()\S+/gi,
  ...named(String.raw`${ASSIGNS}("[^"]*"|[^\s&]+)`, 'g'),
  new RegExp(`(?<=://)(${LOGIN})`, 'g'),
];

export const isPasswordName = (name: string): boolean => PASSWORD_NAME.test(name);

export const isSecretName = (name: string): boolean => SECRET_NAMES.some((pattern) => pattern.test(name));

export const holdsSecret = (text: string): boolean => /[:=]/.test(text) && SECRET_TEXTS.some((each) => each.test(text));

/** For a caption, which must still tell its mapping from the others. Any other text is masked whole. */
export function maskWithin(text: string): string {
  if (!holdsSecret(text)) return text;
  const hide = (whole: string, secret: string): string => (secret ? whole.slice(0, -secret.length) : '') + MASK;
  return SECRET_PARTS.reduce((result, pattern) => result.replace(pattern, hide), text);
}

/** `edited` with the secrets of `original` in place of its masks, or nothing where they no longer correspond. */
export function unmaskWithin(edited: string, original: string): string | undefined {
  const shown = maskWithin(original);
  if (edited === shown) return original;
  if (shown === original || !edited.includes(MASK)) return edited;
  const [parts, around] = [edited.split(MASK), shown.split(MASK)];
  const literal = (part: string): string => part.replace(/[^\w\s]/g, '\\$&');
  const secrets =
    around.length === parts.length && new RegExp(`^${around.map(literal).join('(.+?)')}$`, 's').exec(original);
  const restored = secrets && parts.reduce((text, part, at) => text + (secrets[at] ?? '') + part);
  // A secret must not come out where the edit has taken its name away.
  return restored && maskWithin(restored) === edited ? restored : undefined;
}

export const MASK = '********';

const WORDS = '(?:passw(?:or)?d|passwort|kennwort|passphrase|pwd|secret|token)(?:_?hash)?\\d{0,2}';
const SECRET_NAME = new RegExp(`${WORDS}$`, 'i');
const SECRET_ARGUMENT = new RegExp(`${WORDS}\\s{0,4}:`, 'i');

export function isSecretName(name: string): boolean {
  return SECRET_NAME.test(name);
}

/** Whether action text has an argument such as `Password: "x"`. */
export function holdsSecretArgument(text: string): boolean {
  return text.includes('(') && SECRET_ARGUMENT.test(text);
}

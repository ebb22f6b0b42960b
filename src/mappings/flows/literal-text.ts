// Node-RED replaces any property that is exactly ${NAME} or $(NAME) with an environment variable.

export function looksLikeVariable(text: string): boolean {
  return /^\$[{(]\S+[})] *$/.test(text);
}

/** A space behind it keeps such a name as it is. */
export function toLiteralName(text: string): string {
  return looksLikeVariable(text) ? `${text} ` : text;
}

export function fromLiteralName(name: string): string {
  return looksLikeVariable(name) ? name.replace(/ $/, '') : name;
}

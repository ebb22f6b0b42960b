// Names for actions that have none. No server sends them, so a listener for one hears nothing.
import type { MappingInput } from '../setup/views/mappings';

export const UNREADABLE = 'UnreadableAction';

export function nameOrPlaceholder({ name, code, problem }: MappingInput): string {
  if (problem !== undefined || (name === null && code === null)) return UNREADABLE;
  return name ?? `UnknownCode${code ?? ''}`;
}

export function codeOfPlaceholder(name: string): number | undefined {
  const code = /^UnknownCode(-?\d+)$/.exec(name)?.[1];
  return code === undefined ? undefined : Number(code);
}

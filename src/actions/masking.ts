import { setOwn } from '../common/records';
import { holdsSecretArgument, isSecretName, MASK } from '../common/secrets';
import type { ActionLine, Params } from './types';

export function maskParams(params: Params): Params {
  const masked: Params = {};
  for (const [name, value] of Object.entries(params)) {
    const inner = typeof value === 'object' && value !== null ? maskParams(value) : value;
    setOwn(masked, name, isSecretName(name) ? MASK : inner);
  }
  return masked;
}

/** A command's text for logs, errors and msgs. */
export function shownText({ name, params, text }: ActionLine): string {
  return holdsSecretArgument(text) || Object.keys(params).some(isSecretName) ? `${name}(${MASK})` : text;
}

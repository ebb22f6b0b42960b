import { GeviError } from '../../src/common/errors';
import { TEXTS as COMMON } from '../../src/common/texts';
import { isBlank } from '../../src/common/validation';
import { notSet } from '../../src/common/variables';
import { excerpt, quoted } from '../../src/common/wording';
import type { ParamRow } from '../../src/mappings/flows/node-settings';
import type { NodeHost } from './node-host';
import { NODE_SUBJECTS, TEXTS } from './texts';

/** The value of an `env` row. Node-RED itself would give empty text for a variable that is not set. */
export function environmentValue({ RED, node, warnOnce }: NodeHost, { name, value }: ParamRow): unknown {
  const source = typeof value === 'string' ? value : '';
  const inText = [...source.matchAll(/\$\{([^}]+)\}/g)].map(([, variable = '']) => variable);
  const settingOf = (variable: string): unknown => RED.util.getSetting(node, variable);
  const variables = inText.length > 0 ? inText : [source];
  const unset = variables.find((variable) => settingOf(variable) === undefined);
  if (unset !== undefined)
    throw new GeviError(
      'BAD_SETTINGS',
      COMMON.check({ subject: NODE_SUBJECTS.parameter({ name: quoted(name) }), problem: notSet(unset) }),
    );
  for (const variable of variables)
    if (isBlank(settingOf(variable)))
      warnOnce(TEXTS.emptyParameter({ variable: excerpt(variable), name: quoted(name) }));
  return RED.util.evaluateNodeProperty(source, 'env', node, {});
}

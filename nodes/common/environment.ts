import type { Node, NodeAPI } from 'node-red';
import { GeviError } from '../../src/common/errors';
import { TEXTS as COMMON } from '../../src/common/texts';
import { notSet } from '../../src/common/variables';
import { quoted } from '../../src/common/wording';
import type { ParamRow } from '../../src/mappings/flows/node-settings';
import { NODE_SUBJECTS } from './texts';

/** The value of an `env` row. Node-RED itself would give empty text for a variable that is not set. */
export function environmentValue({ RED, node }: { RED: NodeAPI; node: Node }, { name, value }: ParamRow): unknown {
  const source = typeof value === 'string' ? value : '';
  const inText = [...source.matchAll(/\$\{([^}]+)\}/g)].map(([, variable = '']) => variable);
  const settingOf = (variable: string): unknown => RED.util.getSetting(node, variable);
  const unset = (inText.length > 0 ? inText : [source]).find((variable) => settingOf(variable) === undefined);
  if (unset !== undefined)
    throw new GeviError(
      'BAD_SETTINGS',
      COMMON.check({ subject: NODE_SUBJECTS.parameter({ name: quoted(name) }), problem: notSet(unset) }),
    );
  return RED.util.evaluateNodeProperty(source, 'env', node, {});
}

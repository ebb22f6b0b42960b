import type { Node, NodeAPI } from 'node-red';
import { GeviError } from '../../src/common/errors';
import { notSet } from '../../src/common/variables';
import { describe } from '../../src/common/wording';
import type { ParamRow } from '../../src/mappings/flows/node-settings';

/** The value of an `env` row. Node-RED itself would give empty text for a variable that is not set. */
export function environmentValue({ RED, node }: { RED: NodeAPI; node: Node }, { name, value }: ParamRow): unknown {
  const source = typeof value === 'string' ? value : '';
  const inText = [...source.matchAll(/\$\{([^}]+)\}/g)].map(([, variable = '']) => variable);
  const settingOf = (variable: string): unknown => RED.util.getSetting(node, variable);
  const unset = (inText.length > 0 ? inText : [source]).find((variable) => settingOf(variable) === undefined);
  if (unset !== undefined)
    throw new GeviError('BAD_SETTINGS', `Check the parameter ${describe(name)}: ${notSet(unset)}.`);
  return RED.util.evaluateNodeProperty(source, 'env', node, {});
}

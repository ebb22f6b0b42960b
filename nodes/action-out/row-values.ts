import { GeviError, problemOf } from '../../src/common/errors';
import { quoted } from '../../src/common/wording';
import type { ParamRow } from '../../src/mappings/flows/node-settings';
import { constantOf, isEmptyRow, isEvaluated } from '../../src/mappings/flows/param-rows';
import { environmentValue } from '../common/environment';
import type { Msg } from '../common/msgs';
import type { NodeHost } from '../common/node-host';
import { TEXTS } from './texts';

/** The editor's parameters by name, in its order; `undefined` where a row is left for the payload. */
export type RowValues = [name: string, value: unknown][];

function evaluate({ RED, node }: NodeHost, { name, type = 'str', value }: ParamRow, msg: Msg): Promise<unknown> {
  if (type === 'date') return Promise.resolve(new Date());
  const source = typeof value === 'string' ? value : '';
  return new Promise((resolve, reject) => {
    RED.util.evaluateNodeProperty(source, type, node, msg, (error, result: unknown) => {
      if (error) reject(error);
      else if (result === undefined || result === null) reject(new GeviError('BAD_INPUT', TEXTS.notSet()));
      else resolve(result);
    });
  }).catch((error: unknown) => {
    const row = { name: quoted(name), type, source: quoted(source), problem: problemOf(error) };
    throw new GeviError('BAD_INPUT', TEXTS.unreadableRow(row));
  });
}

/** Returns what gives the rows' values for a msg: at once where it can, and always in the order of the msgs. */
export function rowReader(host: NodeHost, rows: ParamRow[]): (msg: Msg) => RowValues | Promise<RowValues> {
  const needsMsg = (row: ParamRow): boolean => isEvaluated(row) && row.type !== 'env' && !isEmptyRow(row);
  const constants: RowValues = rows.map((row) => [
    row.name,
    needsMsg(row) || isEmptyRow(row) ? undefined : row.type === 'env' ? environmentValue(host, row) : constantOf(row),
  ]);
  if (!rows.some(needsMsg)) return () => constants;

  let turn: Promise<unknown> = Promise.resolve();
  const read = async (msg: Msg): Promise<RowValues> => {
    const values = await Promise.all(
      rows.map((row, at) => (needsMsg(row) ? evaluate(host, row, msg) : Promise.resolve(constants[at]?.[1]))),
    );
    return rows.map((row, at) => [row.name, values[at]]);
  };
  return (msg) => {
    // A context store or an expression may answer a later msg sooner.
    const values = turn.then(() => read(msg));
    turn = values.catch(() => undefined);
    return values;
  };
}

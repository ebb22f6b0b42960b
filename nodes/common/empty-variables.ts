// Node-RED fills in an empty variable as if nobody had filled in the field, which mostly means "none" or "all".
import type { Node } from 'node-red';
import { setting, type Message } from '../../src/common/messages';
import { isList, isRecord } from '../../src/common/records';
import { isBlank } from '../../src/common/validation';
import { unsetVariableIn } from '../../src/common/variables';
import { excerpt } from '../../src/common/wording';
import { isLeftEmpty, writtenSettings } from './running-flow';
import { TEXTS } from './texts';

/** As a variable's value, it leaves the field empty on purpose. */
const DASH = '-';

/** A node does the same job without these. */
const HARMLESS = /^(?:name|priority|instruction|foreignKey|chatterLimit|mirrorWindow|speed|format|language)$/;
const PARAMETER = /(?:^|\.)params\[\d+\]\.value$/;
/** These nodes take a device from the msg if they have none, and fail a msg that lacks it. */
const COMMANDING_TYPES = ['gevi-crossswitch', 'gevi-ptz', 'gevi-contact', 'gevi-picture'];
const DEVICES = ['camera', 'monitor', 'contact', 'from', 'preset'];

interface FilledField {
  /** Such as `filters[0].value`. */
  path: string;
  variable: string;
  value: unknown;
}

/** A copy of `filled`, with what `replace` gives for each field that is a variable in `written`. */
function mapVariables(written: unknown, filled: unknown, replace: (field: FilledField) => unknown, path = ''): unknown {
  if (isList(written) && isList(filled))
    return filled.map((item, at) => mapVariables(written[at], item, replace, `${path}[${at}]`));
  if (isRecord(written) && isRecord(filled))
    return Object.fromEntries(
      Object.entries(filled).map(([key, value]) => [
        key,
        mapVariables(written[key], value, replace, path ? `${path}.${key}` : key),
      ]),
    );
  const variable = typeof written === 'string' ? unsetVariableIn(written) : undefined;
  return variable === undefined ? filled : replace({ path, variable, value: filled });
}

function isEmpty(node: Node, { variable, value }: FilledField): boolean {
  // A variable of the type number has 0 for an empty field.
  if (value === 0) return isLeftEmpty(node, variable);
  return [value].flat().every((item) => isBlank(item) || (typeof item === 'string' && /^[\s,]+$/.test(item)));
}

/** In a row, such as a filter, a dash is a value like any other. */
const takesDash = ({ path }: FilledField): boolean => !path.includes('.');

const isHarmless = ({ type }: Node, { path }: FilledField): boolean =>
  HARMLESS.test(path) || PARAMETER.test(path) || (COMMANDING_TYPES.includes(type) && DEVICES.includes(path));

const emptyText = ({ path, variable }: FilledField): Message =>
  TEXTS.emptyVariable({ variable: excerpt(variable), name: setting(path) });

/** `config` is without the dashes. */
function readFields<Config extends object>(node: Node, filled: Config): { config: Config; empty: FilledField[] } {
  const empty: FilledField[] = [];
  const config = mapVariables(writtenSettings(node), filled, (field) => {
    if (isEmpty(node, field)) empty.push(field);
    return field.value === DASH && takesDash(field) ? '' : field.value;
  }) as Config;
  return { config, empty };
}

/** For a server node, which takes a dash as it stands. */
export const emptyVariableWarnings = (node: Node, config: object): Message[] =>
  readFields(node, config).empty.map(emptyText);

/** Gives the settings without the dashes. With a `problem`, the node runs but does not work as set. */
export function readVariables<Config extends object>(
  node: Node,
  filled: Config,
): { config: Config; warnings: Message[]; problem?: Message } {
  const { config, empty } = readFields(node, filled);
  const hint = (...fields: FilledField[]): Message | undefined =>
    fields.some(takesDash) ? TEXTS.dashForEmpty() : undefined;
  const harmful = empty.filter((field) => !isHarmless(node, field));
  const [first, ...more] = harmful.map(emptyText);
  return {
    config,
    warnings: empty.filter((field) => isHarmless(node, field)).map((field) => emptyText(field).and(hint(field))),
    problem: first?.and(...more, hint(...harmful)),
  };
}

import { Catalog } from '../actions/catalog';
import { PRODUCT_NAMES } from '../actions/types';
import { joined, worded, type Message } from '../common/messages';
import { TEXTS as COMMON } from '../common/texts';
import { maskMapping, type Mapping } from '../setup/views/mappings';
import { actionName, describeAction, describeOutput, describeTarget, deviceIn, type NameOf } from './describe';
import type { ListedMapping, MappingOverview } from './listed';
import { TEXTS } from './texts';

/** The same for mappings that differ only in their values and in which server of a product they go to. */
function patternOf({ input, outputs }: Mapping): Message {
  const steps = outputs.map((output) =>
    TEXTS.actionOn({ action: actionName(output), target: PRODUCT_NAMES[output.product] }),
  );
  return joined(
    [
      actionName(input),
      `(${Object.keys(input.params).join(', ')}) → `,
      steps.length > 0 ? joined(steps) : COMMON.nothing(),
    ],
    '',
  );
}

function camerasOf({ input, outputs }: Mapping, catalog: Catalog): number[] {
  const devices = [input, ...outputs].flatMap((side) =>
    Object.keys(side.params).flatMap((param) => deviceIn(side, param, catalog) ?? []),
  );
  return [...new Set(devices.filter(({ kind }) => kind === 'camera').map(({ number }) => number))];
}

/** With the names of its devices and without secrets. */
export function overviewOf(mapping: Mapping, nameOf?: NameOf, catalog = Catalog.builtIn): MappingOverview {
  const masked = maskMapping(mapping);
  const { id, caption, input, outputs } = masked;
  return {
    id,
    caption,
    action: actionName(input),
    input: describeAction(input, nameOf, catalog),
    outputs: outputs.map((output) => describeOutput(output, nameOf, catalog)),
    pattern: patternOf(masked),
    cameras: camerasOf(masked, catalog),
    servers: [...new Set(outputs.map(describeTarget))],
  };
}

/** In English, for the command. */
export const listed = (mapping: Mapping, nameOf?: NameOf, catalog?: Catalog): ListedMapping =>
  worded(overviewOf(mapping, nameOf, catalog));

import type { Dialect } from '../actions/format';
import { ROLES, valuesInRole } from '../actions/roles';
import type { Signature } from '../actions/signature';
import { PRODUCT_NAMES, type Action, type Params } from '../actions/types';
import { typeMismatch } from '../actions/type-check';
import { describe } from '../common/wording';
import type { Devices } from './devices';

/** Refused on the wrong product, so that a missing translation shows before a real server is tried. */
const PRODUCT_BOUND = ['CrossSwitch', 'ClearVideoOutput', 'CopyCameraOnMonitor', 'ViewerConnectLive', 'ViewerClear'];

function unknownDevice({ name, params }: Action, signature: Signature, devices: Devices): string | undefined {
  const required = signature.keys.filter((_, position) => signature.complete && !signature.params[position]?.optional);
  const filled: Params = { ...Object.fromEntries(required.map((key) => [key, null])), ...params };
  for (const role of ROLES) {
    const unknown = valuesInRole({ name, params: filled }, role).find(
      (value) => typeof value === 'object' || !devices[role].has(Number(value)),
    );
    if (unknown === null) return `the ${role} is missing.`;
    if (unknown !== undefined) return `the simulator has no ${role} ${describe(unknown)}.`;
  }
  return undefined;
}

/** Why the simulator refuses an action, if it does. An unknown action is accepted: sites define their own. */
export function objectionTo(action: Action, { product, catalog }: Dialect, devices: Devices): string | undefined {
  if (PRODUCT_BOUND.includes(action.name) && !catalog.isNative(action.name, product)) {
    return `${PRODUCT_NAMES[product]} has no such action.`;
  }
  const signature = catalog.signatureOf(action.name, product);
  return typeMismatch(action, signature) ?? unknownDevice(action, signature, devices);
}

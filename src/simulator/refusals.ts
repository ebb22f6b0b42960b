import { paramReader } from '../actions/compare';
import type { Dialect } from '../actions/format';
import { DEVICE_KINDS, devicesOfKind } from '../actions/device-kinds';
import { PRODUCT_NAMES, type Action } from '../actions/types';
import { typeMismatch } from '../actions/type-check';
import type { Message } from '../common/messages';
import { describe } from '../common/wording';
import type { Devices } from './devices';
import { MISSING_DEVICE, TEXTS, UNKNOWN_DEVICE } from './texts';

/** Refused on the wrong product, so that a missing translation shows before a real server is tried. */
const PRODUCT_BOUND = ['CrossSwitch', 'ClearVideoOutput', 'CopyCameraOnMonitor', 'ViewerConnectLive', 'ViewerClear'];

function unknownDevice(action: Action, dialect: Dialect, devices: Devices): Message | undefined {
  const read = paramReader(action, dialect);
  for (const kind of DEVICE_KINDS) {
    const unknown = devicesOfKind(read, kind).find(
      (value) => typeof value === 'object' || !devices[kind].has(Number(value)),
    );
    if (unknown !== undefined) return UNKNOWN_DEVICE[kind]({ device: describe(unknown) });
  }
  return undefined;
}

/** Why the simulator refuses an action, if it does. An unknown action is accepted: sites define their own. */
export function refusalOf(action: Action, dialect: Dialect, devices: Devices): Message | undefined {
  const { product, catalog } = dialect;
  if (PRODUCT_BOUND.includes(action.name) && !catalog.isNative(action.name, product)) {
    return TEXTS.unknownAction({ product: PRODUCT_NAMES[product] });
  }
  const signature = catalog.signatureOf(action.name, product);
  const missing = signature.missingDevice((position) => action.params[signature.keyAt(position)]);
  const kind = missing === undefined ? undefined : signature.deviceKinds[missing];
  if (kind) return MISSING_DEVICE[kind]();
  return typeMismatch(action, signature) ?? unknownDevice(action, dialect, devices);
}

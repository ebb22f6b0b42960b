// Likely typing errors. They are pointed out and not refused, since a server may know more than we do.
import { formOf } from '../../host/forms';
import { isDeviceName } from '../../src/actions/syntax';
import { hasEquivalent } from '../../src/actions/translate';
import { PRODUCT_NAMES, PRODUCTS, type Action } from '../../src/actions/types';
import { GeviError } from '../../src/common/errors';
import type { Message } from '../../src/common/messages';
import { nearest } from '../../src/common/nearest';
import { unusedFields } from '../../src/common/unused';
import { quoted } from '../../src/common/wording';
import type { Site } from '../../src/site/site';
import { TEXTS } from './texts';

/** The catalog lacks many actions, so only a name this close to a known one is doubted. */
const MOST_SLIPS = 2;
const SHORTEST_DOUBTED = 7;

/** `names` is one action, or a list with commas. */
export function doubtActionNames(names: string, { traffic, heardActions }: Site): void {
  const { catalog, product } = traffic.dialect;
  for (const name of names.split(',').map((each) => each.trim())) {
    if (name.length < SHORTEST_DOUBTED || /\W/.test(name) || catalog.find(name, product) || heardActions.has(name))
      continue;
    const listed = PRODUCTS.flatMap((each) => catalog.entries(each).map((entry) => entry.name));
    const meant = nearest(name, listed, MOST_SLIPS);
    if (meant === undefined || meant.toLowerCase() === name.toLowerCase()) continue;
    throw new GeviError('BAD_SETTINGS', TEXTS.misspeltAction({ name: quoted(name), meant }));
  }
}

/** For what listens. A GeViSoft passes its recorders' actions on, but a recorder is not known to report a GeViSoft's. */
export function doubtProduct(names: string, { traffic, heardActions }: Site): void {
  const { catalog, product } = traffic.dialect;
  const isForeign = (name: string): boolean =>
    PRODUCTS.every((each) => catalog.isNative(name, each) === (each === 'gevisoft')) &&
    !hasEquivalent(catalog.signatureOf(name, 'gevisoft').name) &&
    !heardActions.has(name);
  const listed = names.split(',').map((each) => each.trim());
  if (product === 'gevisoft' || !listed.every(isForeign)) return;
  const problem = TEXTS.gevisoftAction({ name: quoted(listed[0] ?? ''), product: PRODUCT_NAMES[product] });
  throw new GeviError('BAD_SETTINGS', problem);
}

/** A recorder may have names of its own for devices, and a GeViSoft has none. */
function doubtDeviceNames({ name, params }: Action, { traffic, inventory }: Site): void {
  const { catalog, product } = traffic.dialect;
  const signature = catalog.signatureOf(name, product);
  for (const [key, value] of Object.entries(params)) {
    const kind = signature.deviceKinds[signature.positionOf(key) ?? -1];
    if (!kind || !isDeviceName(value) || value === '') continue;
    const known = (): string[] => inventory.list(kind).map((device) => device.name);
    if (product === 'gevisoft' || nearest(value, known(), MOST_SLIPS) !== undefined) inventory.numberOf(kind, value);
  }
}

export function doubtAction(action: Action, site: Site): void {
  doubtActionNames(action.name, site);
  doubtDeviceNames(action, site);
}

const NODE_RED_PROPERTIES = ['id', 'type', 'z', 'x', 'y', 'g', 'd', 'l', 'wires', 'info', 'icon', 'inputs', 'outputs'];

/** In a flow that was written by hand, `camera` in place of `cameras` would let all cameras pass. */
export function misspeltSettings(config: { type: string }): Message[] {
  const known = Object.keys(formOf(config.type)?.labels.en.settings ?? {});
  return unusedFields(config, [...known, ...NODE_RED_PROPERTIES], known);
}

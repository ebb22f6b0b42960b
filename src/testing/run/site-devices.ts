import { paramReader, valueKey } from '../../actions/compare';
import { DEVICE_KINDS, devicesOfKind, type DeviceKind } from '../../actions/device-kinds';
import type { Dialect } from '../../actions/format';
import { isDeviceName } from '../../actions/syntax';
import type { Action, Value } from '../../actions/types';
import type { SiteList } from '../../inventory/directory';
import { Inventory } from '../../inventory/inventory';

interface DeviceValue {
  kind: DeviceKind;
  value: Value;
}

/** The devices that a simulated server has: those of its inventory and its setup. Of a kind that no inventory lists, any number. */
export class SiteDevices {
  readonly inventory = new Inventory();
  private readonly listedKinds = new Set<DeviceKind>();
  private readonly inSetup = new Set<string>();

  constructor(private readonly dialect: Dialect) {}

  /** With `isComplete`, the site has no further device of a kind that the list has. */
  addList(list: Partial<SiteList>, isComplete = true): void {
    const { cameras, monitors, contacts, presets } = this.inventory.file;
    const merged = {
      cameras: [...cameras, ...(list.cameras ?? [])],
      monitors: [...monitors, ...(list.monitors ?? [])],
      contacts: [...contacts, ...(list.contacts ?? [])],
      presets: [...presets, ...(list.presets ?? [])],
    };
    this.inventory.replaceFile({ list: merged });
    for (const kind of DEVICE_KINDS) if (isComplete && list[`${kind}s`]?.length) this.listedKinds.add(kind);
  }

  addFromSetup(action: Action): void {
    for (const { kind, value } of this.namedBy(action)) this.inSetup.add(`${kind} ${valueKey(value)}`);
  }

  has({ kind, value }: DeviceValue): boolean {
    if (this.inSetup.has(`${kind} ${valueKey(value)}`)) return true;
    if (isDeviceName(value)) return false;
    return !this.listedKinds.has(kind) || this.inventory.device(kind, Number(value)) !== undefined;
  }

  namedBy(action: Action): DeviceValue[] {
    const read = paramReader(action, this.dialect);
    return DEVICE_KINDS.flatMap((kind) =>
      devicesOfKind(read, kind).flatMap((value) => (value === null ? [] : { kind, value })),
    );
  }
}

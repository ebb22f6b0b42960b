import { randomUUID } from 'node:crypto';
import type { EventRule } from '../actions/catalog-schema';
import { paramReader, valueKey } from '../actions/compare';
import { SEVERITIES, type EventType, type Severity } from '../actions/event-types';
import { eventRuleFor } from '../actions/events';
import type { Dialect } from '../actions/format';
import { devicesOfKind, type DeviceKind } from '../actions/device-kinds';
import { copyParams, type Params, type Value } from '../actions/types';
import { BoundedMap } from '../common/collections';
import { excerpt } from '../common/wording';
import type { DeviceSet } from '../inventory/device-list';
import type { Inventory } from '../inventory/inventory';
import type { Heard } from './traffic';

const SENSORS_TRACKED = 10_000;

export interface SiteEvent {
  /** The same for every node that emits this event. */
  id: string;
  type: EventType;
  severity: Severity;
  camera: number | null;
  cameraName: string | null;
  /** ISO 8601: when it was heard. */
  timestamp: string;
  foreignKey: Value;
  /** The action's parameters. */
  data: Params;
}

export interface EventFilter {
  /** An empty list lets all pass. */
  types: readonly EventType[];
  cameras?: DeviceSet;
  minSeverity: Severity;
  /** How long the same event of the same sensor is held back after one has passed. */
  holdOffMs: number;
}

const ids = new WeakMap<Heard, string>();

/** Turns the actions of one server into events, and filters them. */
export class EventStream {
  private readonly lastPassed = new BoundedMap<string, { state: string; tick: number }>(SENSORS_TRACKED);

  constructor(
    private readonly dialect: Dialect,
    private readonly inventory: Inventory,
    private readonly filter: EventFilter,
  ) {}

  /** `verdictOn` adds to the event's data. A change in that is a change of state. */
  eventFor(heard: Heard, verdictOn?: (type: EventType) => Params | undefined): SiteEvent | undefined {
    const { dialect, inventory } = this;
    const rule = eventRuleFor(heard.action, dialect);
    if (!rule || !this.wants(rule)) return undefined;
    const read = paramReader(heard.action, dialect);
    const numberIn = (kind: DeviceKind): number | null =>
      devicesOfKind(read, kind).find((value) => typeof value === 'number') ?? null;
    const camera = numberIn('camera');
    if (this.filter.cameras?.has(camera) === false) return undefined;
    const subject = (rule.subject ?? []).map((name) => valueKey(read(name) ?? null));
    const sensor = excerpt(JSON.stringify([rule.stateOf ?? rule.type, camera, subject]), 200);
    const verdict = verdictOn?.(rule.type);
    const state = rule.stateOf === undefined ? '' : excerpt(rule.type + valueKey(read('State') ?? null));
    if (this.isHeldOff(sensor, verdict ? state + JSON.stringify(verdict) : state, heard.tick)) return undefined;

    if (!ids.has(heard)) ids.set(heard, randomUUID());
    const contactName = inventory.nameOf('contact', numberIn('contact'));
    return {
      id: ids.get(heard) ?? '',
      type: rule.type,
      severity: rule.severity,
      camera,
      cameraName: inventory.nameOf('camera', camera),
      timestamp: new Date(heard.time).toISOString(),
      foreignKey: structuredClone(read('ForeignKey') ?? null),
      data: { ...copyParams(heard.action.params), ...(contactName !== null && { contactName }), ...verdict },
    };
  }

  private wants({ type, severity }: EventRule): boolean {
    const { types, minSeverity } = this.filter;
    return (
      (types.length === 0 || types.includes(type)) && SEVERITIES.indexOf(severity) >= SEVERITIES.indexOf(minSeverity)
    );
  }

  private isHeldOff(sensor: string, state: string, tick: number): boolean {
    if (this.filter.holdOffMs === 0) return false;
    const last = this.lastPassed.get(sensor);
    const isHeld = last?.state === state && Math.abs(tick - last.tick) < this.filter.holdOffMs;
    if (!isHeld) this.lastPassed.set(sensor, { state, tick });
    return isHeld;
  }
}

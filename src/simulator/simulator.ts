import { EventEmitter } from 'node:events';
import { Catalog } from '../actions/catalog';
import { toCommand } from '../actions/command';
import { paramOf, paramReader } from '../actions/compare';
import type { DeviceList } from '../actions/devices';
import type { ActionInput, Dialect } from '../actions/format';
import { recognizeLine } from '../actions/parse';
import { routeChangeOf, viewerReportFor, type RouteChange } from '../actions/routing';
import type { ActionLine, Product } from '../actions/types';
import type { Message } from '../common/messages';
import { onOrOff } from '../common/payload';
import { actionOf } from '../mappings/engine';
import type { Mapping } from '../setup/views/mappings';
import type { RecorderServer } from '../setup/views/servers';
import { addDevicesOf, defaultDevices, defaultNames } from './devices';
import { PtzCameras } from './ptz-cameras';
import { MappingPlayer } from './mapping-player';
import { refusalOf } from './refusals';
import { RecorderEvents } from './recorder-events';
import { TEXTS } from './texts';

interface SimulatorEvents {
  action: [action: ActionLine];
  /** A mapping's output for the recorder with that alias. */
  forward: [alias: string, action: ActionLine];
}

/** A stand-in for a server. It follows our reading of the manuals and is no evidence of how a real one behaves. */
export class Simulator extends EventEmitter<SimulatorEvents> {
  readonly devices = defaultDevices();
  /** The camera on each monitor that shows one. */
  readonly monitors = new Map<number, number>();
  /** True for a closed contact. */
  readonly contacts = new Map<number, boolean>();
  readonly ptzCameras = new PtzCameras();
  readonly events = new RecorderEvents();
  private listed = defaultNames();
  /** Above 0 while others run the mappings in its place. */
  mappingTakeovers = 0;
  private readonly offline = new Set<number>();
  private readonly dialect: Dialect;
  private player: MappingPlayer | undefined;

  constructor(
    readonly product: Product,
    catalog = Catalog.builtIn,
  ) {
    super();
    this.dialect = { product, catalog, argumentForm: 'auto' };
  }

  /** Takes a client's command. `reply` gets the reason for a refusal, or nothing, before any action is pushed. */
  receive(text: string, reply: (refusal: Message | undefined) => void): void {
    const action = recognizeLine(text, this.product, this.dialect.catalog);
    const refusal = action
      ? (refusalOf(action, this.dialect, this.devices) ?? this.refusalOfSteering(action))
      : TEXTS.noActionText();
    reply(refusal);
    if (action && refusal === undefined) this.carryOut(action);
  }

  /** Something happens on the site, as if a sensor or an operator had done it. */
  raise(action: string | ActionInput): void {
    this.carryOut(toCommand(action, this.dialect));
  }

  /** A recording holds what followed from an action too, so nothing follows from it here. */
  replay(action: ActionLine): void {
    addDevicesOf(action, this.dialect, this.devices);
    this.note(action);
  }

  /** Only a GeViSoft runs mappings. The devices that they name then exist. Warns of those that cannot fire. */
  loadMappings(mappings: readonly Mapping[], servers: readonly RecorderServer[]): Message[] {
    if (this.product === 'gevisoft') this.player = new MappingPlayer(mappings, servers, this.dialect);
    for (const side of mappings.flatMap(({ input, outputs }) => [input, ...outputs]))
      addDevicesOf(actionOf(side), this.dialect, this.devices);
    return [this.player?.warning ?? []].flat();
  }

  /** The site has these devices too, and lists them in place of the made-up names. */
  equip(list: DeviceList): void {
    this.listed = list;
    for (const { number } of list.cameras) this.devices.camera.add(number);
    for (const { number } of list.monitors) this.devices.monitor.add(number);
    for (const { number } of list.contacts ?? []) this.devices.contact.add(number);
  }

  listDevices(): DeviceList {
    const { cameras, monitors, contacts } = this.listed;
    return {
      cameras: cameras.map((camera) => ({ ...camera, online: !this.offline.has(camera.number) })),
      monitors,
      contacts,
    };
  }

  raiseMotion(camera: number): void {
    const params = this.product === 'gevisoft' ? { arg1: camera, arg2: 0, arg3: 'A' } : { arg1: camera, arg2: 1 };
    this.raise({ name: this.product === 'gevisoft' ? 'VSAlarmInField' : 'SensorVideoAlarm', params });
  }

  raisePlate(camera: number, plate: string): void {
    this.raise({
      name: 'NPRRecognition',
      params: { Channel: camera, TimeStamp: new Date(), PlateNo: plate, Country: 'D' },
    });
  }

  setContact(contact: number, closed: boolean): void {
    const [name, state] = this.product === 'gevisoft' ? ['InputContact', closed] : ['DigitalInput', Number(closed)];
    this.raise({ name, params: { arg1: contact, arg2: state } });
  }

  private refusalOfSteering(action: ActionLine): Message | undefined {
    const camera = PtzCameras.isSteering(action.name) ? paramOf(action, 'Camera') : undefined;
    return camera !== undefined && this.listed.cameras.some(({ number, ptz }) => number === camera && ptz === false)
      ? TEXTS.fixedCamera()
      : undefined;
  }

  private carryOut(action: ActionLine): void {
    this.takeEffect(action);
    if (this.mappingTakeovers > 0) return;
    for (const output of this.player?.outputsFor(action) ?? []) {
      if (output.server === null) this.takeEffect(output.action);
      else this.emit('forward', output.server, output.action);
    }
  }

  private note(action: ActionLine): void {
    const change = routeChangeOf(action, this.dialect);
    if (change) this.route(change);
    const read = paramReader(action, this.dialect);
    this.moveContact(action);
    this.ptzCameras.apply(action.name, read);
    if (action.name === 'VideoSyncFailed') this.offline.add(Number(read('Channel')));
    if (action.name === 'VideoSyncDetected') this.offline.delete(Number(read('Channel')));
    this.emit('action', action);
  }

  private takeEffect(action: ActionLine): void {
    this.note(action);
    const read = paramReader(action, this.dialect);
    const report = viewerReportFor(action, this.dialect);
    for (const consequence of [report ?? [], this.events.apply(action.name, read)].flat()) this.raise(consequence);
  }

  private route(change: RouteChange): void {
    let camera: number | undefined;
    if (change.command === 'switch') camera = change.camera;
    if (change.command === 'copy') camera = this.monitors.get(change.from);
    if (camera === undefined) this.monitors.delete(change.monitor);
    else this.monitors.set(change.monitor, camera);
  }

  private moveContact(action: ActionLine): void {
    const contact = paramOf(action, 'Contact');
    if (typeof contact !== 'number') return;
    const state = paramOf(action, 'State');
    if (state !== undefined) this.contacts.set(contact, onOrOff(state) ?? true);
    else if (action.name === 'AlternateContact') this.contacts.set(contact, !this.contacts.get(contact));
    else if (/^(Open|Close)Contact$/.test(action.name)) this.contacts.set(contact, action.name === 'CloseContact');
  }
}

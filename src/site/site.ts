import { isDeepStrictEqual } from 'node:util';
import type { Selector } from '../actions/action-index';
import { BoundedMap } from '../common/collections';
import { GeviError } from '../common/errors';
import type { Message } from '../common/messages';
import { warnOnce } from '../common/unused';
import { createLink } from '../links/create-link';
import { listsDevices } from '../links/defaults';
import type { Link } from '../links/link';
import type { Secrets } from '../links/remote/settings';
import { SimulatorLink } from '../links/simulator-link';
import { defaultNames } from '../simulator/devices';
import type { Simulator } from '../simulator/simulator';
import { AuditLog } from './audit';
import type { Inventory } from '../inventory/inventory';
import { resolveSelector } from '../inventory/references';
import { JsonLinesFile } from '../files/json-lines-file';
import { CameraMoves } from './camera-moves';
import { DeviceLoader } from './device-loader';
import { DeviceStates } from './device-states';
import { History } from './history';
import { observe } from './observe';
import { Routes } from './routes';
import { RunningSetup } from './running-setup';
import { readSiteSettings, type SiteSettings } from './settings';
import { SiteFiles } from './site-files';
import { playSetup } from './simulation';
import type { SetupStore } from '../stores/setup-store';
import { storeFor } from '../stores/store-for';
import { Switchboard } from './switchboard';
import { TEXTS } from './texts';
import { Traffic, type Listener } from './traffic';

const ACTIONS_REMEMBERED = 500;

/** One server and all that is known of it. */
export class Site {
  readonly settings: SiteSettings;
  readonly files: SiteFiles;
  readonly link: Link;
  readonly inventory: Inventory;
  readonly traffic: Traffic;
  readonly routes = new Routes();
  readonly switchboard: Switchboard;
  readonly moves: CameraMoves;
  readonly states: DeviceStates;
  readonly history: History;
  readonly audit: AuditLog;
  /** The parameters that each action was first heard with. */
  readonly heardActions = new BoundedMap<string, string[]>(ACTIONS_REMEMBERED);
  /** Only on the simulator transport. */
  readonly simulator: Simulator | undefined;
  readonly deviceLoader: DeviceLoader;
  readonly runningSetup = new RunningSetup(() => this.setup);
  private store: SetupStore | undefined;
  private readonly listedWatchers = new Set<() => void>();
  private stopPlaying: (() => void) | undefined;

  /** `config` holds the properties of a `gevi-server` node; its relative paths start at `folder`. */
  constructor(
    config: unknown,
    private readonly folder = '.',
    secrets: Secrets = {},
  ) {
    this.settings = readSiteSettings(config, folder);
    const { product, argumentForm, setupFile, protoDir } = this.settings;
    this.files = new SiteFiles({ ...this.settings }, () => this.onFilesChanged());
    const { catalog } = this.files;
    const warn = warnOnce((warning) => this.traffic.emit('warning', warning));
    this.link = createLink(config, catalog, { ...secrets, protoDir });
    this.inventory = this.files.inventory;
    const dialect = { product, catalog, argumentForm, names: this.inventory, warn };
    this.traffic = new Traffic(this.link, dialect, this.settings.replyDeadline);
    this.link.on('warning', warn);
    this.switchboard = new Switchboard(this.traffic, this.routes, this.inventory);
    this.moves = new CameraMoves(this.traffic);
    observe(this.traffic, this.routes, this.inventory);
    this.states = new DeviceStates(this.traffic, this.routes, this.inventory, this.settings.contactStates);
    this.history = new History(this.traffic, this.inventory);
    this.traffic.on('effect', (action) => {
      if (!this.heardActions.has(action.name)) this.heardActions.set(action.name, Object.keys(action.params));
    });
    this.audit = new AuditLog(this.openAuditFile());
    this.simulator = this.link instanceof SimulatorLink ? this.link.simulator : undefined;
    this.store = storeFor(this.link, setupFile, catalog, this.settings.setupEncoding);

    this.traffic.on('command', (command, cause, outcome) =>
      this.audit.command(command, this.traffic.dialect, this.settings.name, cause, outcome),
    );
    this.deviceLoader = new DeviceLoader(
      this.traffic,
      this.inventory,
      this.routes,
      this.simulator ? undefined : this.settings.replyDeadline,
    );
    this.inventory.on('listed', () => {
      if (listsDevices(this.settings.transport)) this.files.unlistedCameras.forEach(warn);
      for (const update of this.listedWatchers) update();
    });
    this.equipSimulator();
  }

  get inventoryProblems(): (GeviError | Message)[] {
    return this.files.inventoryProblems;
  }

  get catalogWarnings(): Message[] {
    return this.files.catalogWarnings;
  }

  /** Its file is broken, or the link has yet to list its devices. */
  get isInventoryInDoubt(): boolean {
    const awaitsListing = this.link.listDevices !== undefined && !this.inventory.hasListing;
    return awaitsListing || this.inventoryProblems.some((problem) => problem instanceof GeviError);
  }

  get hasSetup(): boolean {
    return this.store !== undefined;
  }

  get setup(): SetupStore {
    if (this.store) return this.store;
    throw new GeviError('NOT_SUPPORTED', TEXTS.noSetupOverTelnet());
  }

  /** Takes on the settings that do not concern the link. Throws, and changes nothing, if they are wrong. */
  reconfigure(config: unknown): void {
    const [before, next] = [{ ...this.settings }, readSiteSettings(config, this.folder)];
    this.files.use(next);
    const cleared = Object.fromEntries(Object.keys(before).map((name) => [name, undefined]));
    Object.assign(this.settings, cleared, next);
    if (next.auditFile !== before.auditFile) this.audit.continueIn(this.openAuditFile());
    if (!isDeepStrictEqual(next.contactStates, before.contactStates)) this.states.readContactsAs(next.contactStates);
    if (next.setupFile === before.setupFile && next.setupEncoding === before.setupEncoding) return;
    this.store = storeFor(this.link, next.setupFile, this.files.catalog, next.setupEncoding);
    this.replaySetup();
  }

  /** Like `traffic.subscribe`, with names of devices allowed in the filters. */
  listen(selector: Selector, listener: Listener): () => void {
    let resolved = resolveSelector(selector, this.inventory, this.traffic.dialect);
    let unsubscribe = this.traffic.subscribe(resolved, listener);
    const update = (): void => {
      const next = resolveSelector(selector, this.inventory, this.traffic.dialect);
      if (isDeepStrictEqual(next, resolved)) return;
      unsubscribe();
      resolved = next;
      unsubscribe = this.traffic.subscribe(resolved, listener);
    };
    const stopWatching = this.onListed(update);
    return () => {
      stopWatching();
      unsubscribe();
    };
  }

  /** Calls back whenever the link has listed its devices, or the inventory file has changed. Returns the function that ends that. */
  onListed(watcher: () => void): () => void {
    this.listedWatchers.add(watcher);
    return () => this.listedWatchers.delete(watcher);
  }

  /** Someone else runs the mappings, so a simulator stops running them. Returns the function that ends that. */
  takeOverMappings(): () => void {
    const { simulator = { mappingTakeovers: 0 } } = this;
    simulator.mappingTakeovers++;
    return () => simulator.mappingTakeovers--;
  }

  open(): void {
    if (this.simulator)
      this.stopPlaying ??= playSetup(
        this.simulator,
        this.runningSetup,
        (error) => this.traffic.emit('fault', error),
        (warning) => this.traffic.emit('warning', warning),
      );
    this.link.open();
  }

  async close(): Promise<void> {
    this.stopPlaying?.();
    this.stopPlaying = undefined;
    this.traffic.queue.flush();
    await this.link.close();
    // Lets the commands that the link has just settled reach the audit log and their senders.
    await new Promise((resolve) => setImmediate(resolve));
    await this.audit.close();
  }

  private openAuditFile(): JsonLinesFile | undefined {
    const { auditFile } = this.settings;
    return auditFile === undefined
      ? undefined
      : new JsonLinesFile(auditFile, (error) => this.traffic.emit('fault', error));
  }

  private onFilesChanged(): void {
    this.equipSimulator();
    this.replaySetup();
    for (const update of this.listedWatchers) update();
  }

  private equipSimulator(): void {
    if (!this.simulator) return;
    this.simulator.equip(this.files.hasInventory ? this.inventory.file : defaultNames());
    this.inventory.mergeListing(this.simulator.listDevices());
  }

  private replaySetup(): void {
    if (!this.stopPlaying) return;
    this.stopPlaying();
    this.stopPlaying = undefined;
    this.open();
  }
}

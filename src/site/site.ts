import { resolve } from 'node:path';
import { z } from 'zod';
import { routeChangeOf } from '../actions/routing';
import { GeviError } from '../common/errors';
import { field, validate } from '../common/validation';
import { createLink } from '../links/create-link';
import type { Link } from '../links/link';
import { readCommonSettings } from '../links/settings';
import { SimulatorLink } from '../links/simulator-link';
import { defaultSetup } from '../simulator/default-setup';
import type { Simulator } from '../simulator/simulator';
import { loadCatalog } from './catalog-file';
import { pathSchema } from './files';
import { Routes } from './routes';
import { playSetup } from './simulation';
import { FileStore } from './stores/file-store';
import { MemoryStore } from './stores/memory-store';
import type { SetupStore } from './stores/setup-store';
import { Switchboard } from './switchboard';
import { Traffic } from './traffic';
import { Witness } from './witness';

const siteSchema = z.object({
  catalogFile: field(pathSchema.optional()),
  setupFile: field(pathSchema.optional()),
});

/** One server with all that is known and built on its link. */
export class Site {
  readonly link: Link;
  readonly traffic: Traffic;
  readonly routes = new Routes();
  readonly switchboard: Switchboard;
  readonly witness: Witness;
  /** Only on the simulator transport. */
  readonly simulator: Simulator | undefined;
  private stopPlaying: (() => void) | undefined;
  private readonly store: SetupStore | undefined;

  /** `config` holds the properties of a `gevi-server` node; its relative paths start at `folder`. */
  constructor(config: unknown, folder = '.') {
    const { product, argumentForm } = readCommonSettings(config);
    const { catalogFile, setupFile } = validate(siteSchema, config, 'BAD_SETTINGS', 'the server settings');
    const catalog = loadCatalog(catalogFile && resolve(folder, catalogFile));
    this.link = createLink(config, catalog);
    this.traffic = new Traffic(this.link, { product, catalog, argumentForm });
    this.switchboard = new Switchboard(this.traffic, this.routes);
    this.witness = new Witness(this.traffic, this.link);
    this.simulator = this.link instanceof SimulatorLink ? this.link.simulator : undefined;
    if (setupFile) this.store = new FileStore(resolve(folder, setupFile), catalog);
    else if (this.simulator) this.store = new MemoryStore(defaultSetup(), catalog);

    this.traffic.on('effect', (action, sentAt) => {
      const change = routeChangeOf(action, this.traffic.dialect);
      if (change) this.routes.apply(change, sentAt);
    });
    this.link.on('state', (state) => {
      if (state !== 'connected') this.routes.markStale();
    });
  }

  get setup(): SetupStore {
    if (this.store) return this.store;
    const advice = 'Export a .set file from GeViSet and name it as the setup file of the server node.';
    throw new GeviError('NOT_SUPPORTED', `The telnet transport cannot reach a server's setup. ${advice}`);
  }

  /** Someone else runs the mappings, so a simulator stops running them. Returns the function that ends that. */
  takeOverMappings(): () => void {
    const { simulator = { mappingTakeovers: 0 } } = this;
    simulator.mappingTakeovers++;
    return () => simulator.mappingTakeovers--;
  }

  open(): void {
    if (this.simulator)
      this.stopPlaying ??= playSetup(this.simulator, this.setup, (error) => this.traffic.emit('fault', error));
    this.link.open();
  }

  close(): Promise<void> {
    this.stopPlaying?.();
    this.stopPlaying = undefined;
    return this.link.close();
  }
}

// Puts the flows, their servers and the setup together.
import { writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { PRODUCT_NAMES, type Product } from '../../actions/types';
import { GeviError, within } from '../../common/errors';
import { parseJsonFile } from '../../common/json';
import type { Message } from '../../common/messages';
import { quoted, someOf } from '../../common/wording';
import { loadCatalog } from '../../files/catalog-file';
import { loadInventory } from '../../inventory/read-inventory';
import { defaultSetup } from '../../simulator/default-setup';
import { FileSnapshot } from '../../stores/file-snapshot';
import type { Replaced, RunFacts } from '../result';
import { Unusable } from '../unusable';
import type { IsMentioned } from './action-pattern';
import type { VirtualClock } from './clock';
import { findNodeRed } from './find-node-red';
import { FlowNodes } from './flow-nodes';
import { FilesRead, sourceOf, variablesIn } from './inputs';
import { typesNotFound } from './installed';
import type { Monitor } from './monitor';
import { EmbeddedNodeRed } from './node-red';
import type { InputFile, Job } from './request';
import { readFlows, rewriteFlows, SENDING_TYPES, type Rewritten } from './rewrite';
import { equip, runningServerOf, runningSetupOf, siteOf, withSetupFiles } from './server-nodes';
import type { Servers } from './servers';
import { Setups } from './setups';
import type { SimulatedServer } from './simulated-server';
import { REASONS, REMARKS, TEXTS } from './texts';
import { UserFolder } from './user-folder';

/** The names of the setups that server nodes are lent. */
const LENT = { given: 'given-setup.set', builtIn: 'simulator-setup.set' };

interface Findings {
  nodes: FlowNodes;
  facts: Pick<RunFacts, 'flows' | 'setup' | 'files' | 'variables' | 'replaced' | 'warnings'>;
  isMentioned: IsMentioned;
}

function reasonFor({ dialect, address }: SimulatedServer): Message {
  const reason = REASONS.server({ product: PRODUCT_NAMES[dialect.product] });
  return reason.and(
    address === undefined
      ? REASONS.noAddress()
      : REASONS.address({ address: [address.host, address.port].filter(Boolean).join(':') }),
  );
}

export class SiteUnderTest {
  readonly setups: Setups;
  readonly filesRead: FilesRead;
  /** Absent where a setup runs alone. */
  nodeRed: EmbeddedNodeRed | undefined;
  nodeRedVersion: string | undefined;
  private readonly warnings: Message[] = [];

  constructor(
    private readonly job: Job,
    private readonly servers: Servers,
    private readonly clock: VirtualClock,
    private readonly monitor: Monitor,
  ) {
    this.setups = new Setups(servers, monitor);
    this.filesRead = new FilesRead(job.scratch);
  }

  /** Leaves the flows running. */
  async explore(): Promise<Findings> {
    const { job, setups } = this;
    const user =
      (job.flows ?? job.userDir)
        ? this.filesRead.during(() => new UserFolder(job.userDir ?? job.scratch, job.workingDir, job.settingsFile))
        : undefined;
    const file = job.flows ?? user?.flows();
    if (!file && !job.setup) throw new GeviError('BAD_INPUT', TEXTS.nothingToTest());
    const given = file ? within(file.name, () => readFlows(parseJsonFile(Buffer.from(file.bytes)))) : [];
    const flows = rewriteFlows(given, user?.moduleNames);
    // Before Node-RED meets it, a subflow that contains itself.
    let nodes = new FlowNodes(flows);
    if (user) {
      const nodeRed = await this.startFlows(flows, user);
      nodes = new FlowNodes(flows, (id) => nodeRed.node(id));
      this.checkNodes(nodeRed, nodes);
      this.equipServers(nodeRed, nodes);
    }
    if (job.setup) this.playSetup(job.setup);
    if (this.nodeRed) this.studyServers(this.nodeRed, nodes);

    const injected = job.plan.tests.flatMap(({ steps }) =>
      steps.flatMap(({ kind, what }) => (kind === 'inject' ? what : [])),
    );
    const words = JSON.stringify([given, injected])
      .replace(/\\[nrt]/g, ' ')
      .toLowerCase();
    const mentioned = new Set([...(words.match(/\w+/g) ?? []), ...setups.actionNames]);
    const ofFlows = file && sourceOf(file);
    return {
      nodes,
      isMentioned: (name) =>
        mentioned.has(name.toLowerCase()) || (/\W/.test(name) && words.includes(name.toLowerCase())),
      facts: {
        flows: ofFlows,
        setup: job.setup && sourceOf(job.setup),
        files: this.filesRead.take().filter(({ hash }) => hash !== ofFlows?.hash),
        variables: variablesIn(given),
        replaced: this.replacedAmong(nodes),
        warnings: [...(user?.warnings ?? []), ...this.warnings, ...this.servers.warnings.values(), ...setups.warnings],
      },
    };
  }

  private async startFlows({ nodes, replaced }: Rewritten, user: UserFolder): Promise<EmbeddedNodeRed> {
    const { job, monitor, servers } = this;
    const found = findNodeRed(job.nodeRed, job.userDir);
    const types = new Set([...replaced.values()].map(({ original }) => original.type));
    const missing = typesNotFound([...types], found.folder, user.path);
    if (missing.length > 0)
      this.warnings.push(TEXTS.notInstalled({ types: someOf(missing.map((type) => quoted(type))) }));
    const nodeRed = new EmbeddedNodeRed(found, user, job.scratch, this.clock, {
      receiving: (id, msg) => monitor.receiving(id, msg),
      sending: (id) => monitor.reach(id),
      logged: (...entry) => monitor.logged(...entry),
      started() {
        for (const id of monitor.test ? servers.all.flatMap(({ nodeIds }) => nodeIds) : []) {
          const running = runningServerOf(nodeRed, id);
          if (!running) continue;
          monitor.followSite(running.site);
          monitor.followAreas(running.control, id);
        }
      },
    });
    const lend = (isSimulator: boolean): string | undefined => {
      const bytes = job.setup?.bytes ?? (isSimulator ? defaultSetup() : undefined);
      const path = join(job.scratch, job.setup ? LENT.given : LENT.builtIn);
      if (bytes) writeFileSync(path, bytes);
      return bytes && path;
    };
    [this.nodeRed, this.nodeRedVersion] = [nodeRed, found.version];
    await nodeRed.boot(withSetupFiles(nodes, lend));
    return nodeRed;
  }

  /** Node-RED goes on without a node that it cannot create, and every `expect no` would pass. */
  private checkNodes(nodeRed: EmbeddedNodeRed, { all }: FlowNodes): void {
    const enabled = all.filter(({ isDisabled }) => !isDisabled);
    const absent = enabled
      .filter(({ id }) => !nodeRed.node(id))
      .map(({ id, ref }) => TEXTS.notCreated({ name: quoted(ref.name) }).and(this.monitor.firstErrors.get(id)));
    if (absent.length > 0) throw new Unusable(absent);
    const count = enabled.filter(
      ({ ref, config }) => config.mirror === true || (ref.type === 'gevi-mappings' && config.mode !== 'run'),
    ).length;
    if (count > 0 && !this.job.setup) this.warnings.push(TEXTS.onlyMirrors({ count }));
  }

  /** Throws for a server node that cannot start, since no test of it would mean anything. */
  private equipServers(nodeRed: EmbeddedNodeRed, nodes: FlowNodes): void {
    const canSend = nodes.all.some(({ ref, isDisabled }) => !isDisabled && SENDING_TYPES.includes(ref.type));
    for (const { id, ref, config, isDisabled } of nodes.all) {
      if (ref.type !== 'gevi-server' || isDisabled) continue;
      within(TEXTS.server({ name: quoted(ref.name) }), () => {
        const [site, server] = [siteOf(nodeRed, id), this.serverOf(id)];
        if (!site || !server) return;
        equip(server, site);
        server.isTarget ||= canSend && site.link.state !== 'closed';
        const isLeft = Boolean(config.host) || this.servers.all.some(({ address }) => address !== undefined);
        if (server.address === undefined && isLeft)
          server.doubts.push(REMARKS.onSimulator({ name: quoted(server.name) }));
      });
    }
  }

  /** The setups of the server nodes say which devices exist, and those that a node runs count for what is reached. */
  private studyServers(nodeRed: EmbeddedNodeRed, nodes: FlowNodes): void {
    const runners = nodes.all.filter(({ ref, isDisabled }) => ref.type === 'gevi-mappings' && !isDisabled);
    const gevisofts = this.servers.ofProduct('gevisoft');
    const idle: Parameters<Setups['noteIdle']>[] = [];
    for (const server of gevisofts)
      for (const id of server.nodeIds) {
        const site = siteOf(nodeRed, id);
        const snapshot = site && runningSetupOf(site);
        if (!snapshot) continue;
        const isRun = runners.some(({ config }) => gevisofts.length === 1 || id.endsWith(String(config.server)));
        const file = basename(site.settings.setupFile ?? '');
        if (isRun || file !== LENT.builtIn) this.setups.learn(snapshot, server);
        if (isRun) this.setups.count(snapshot, server, server.name);
        else if (!Object.values(LENT).includes(file)) idle.push([snapshot, server, file]);
      }
    // Last, since another node of the same server may run it.
    for (const each of idle) this.setups.noteIdle(...each);
  }

  private playSetup({ name, bytes }: InputFile): void {
    const { servers, setups, job } = this;
    const hasOwn = servers.ofProduct('gevisoft').length > 0;
    const catalog = loadCatalog(job.catalog, (warning) => this.warnings.push(warning));
    const listing = job.inventory === undefined ? undefined : loadInventory(job.inventory, job.encoding);
    this.warnings.push(...(listing?.warnings ?? []));
    const create = (product: Product, alias: string, itsCatalog = catalog): SimulatedServer => {
      const server = servers.add({ product, catalog: itsCatalog, argumentForm: 'auto' }, alias);
      // A recorder has numbers of its own, so the GeViSoft's list does not limit them.
      if (listing) server.devices.addList(listing.list, product === 'gevisoft');
      return server;
    };
    const gevisoft = hasOwn ? servers.find('') : create('gevisoft', job.server ?? PRODUCT_NAMES.gevisoft);
    if (gevisoft.dialect.product !== 'gevisoft')
      throw new GeviError('BAD_INPUT', TEXTS.noGevisoft({ name: quoted(gevisoft.name) }));
    const snapshot = within(name, () => new FileSnapshot(Buffer.from(bytes), gevisoft.dialect.catalog, job.encoding));
    this.warnings.push(...snapshot.warnings.map((warning) => warning.at(name)));
    setups.play(snapshot, gevisoft, (product, alias) => create(product, alias, gevisoft.dialect.catalog));
    setups.learn(snapshot, gevisoft);
    setups.count(snapshot, gevisoft, name);
  }

  private serverOf(id: string): SimulatedServer | undefined {
    return this.servers.all.find(({ nodeIds }) => nodeIds.includes(id));
  }

  private replacedAmong(nodes: FlowNodes): Replaced[] {
    return nodes.all.flatMap(({ id, ref, replaced, isDisabled }) => {
      const server = this.serverOf(id);
      const reason = server ? reasonFor(server) : replaced;
      return reason && !isDisabled ? { node: ref, reason } : [];
    });
  }
}

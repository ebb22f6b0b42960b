// The user's Node-RED inside this process, with no server, no editor and none of their other nodes.
import { existsSync, mkdirSync, readdirSync, unlinkSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { GeviError } from '../../common/errors';
import type { VirtualClock } from './clock';
import { Contexts } from './contexts';
import type { NodeRedPackage } from './find-node-red';
import { manifestSchema, PACK } from './installed';
import { wrap } from './patching';
import { COPIED_FOLDERS, packFolderIn } from './request';
import { OWN_TYPES, PURE_TYPES, SENDING_TYPES, STAND_IN, type FlowNode } from './rewrite';
import { TEXTS } from './texts';
import type { UserFolder } from './user-folder';

const NODES_FILE = 'gevi-test';
const LOG_LEVELS = new Map<number, 'error' | 'warning'>([
  [10, 'error'],
  [20, 'error'],
  [30, 'warning'],
]);

export type Msg = Record<string, unknown>;

export interface LiveNode {
  id: string;
  name?: string;
  topic?: unknown;
  send(msgs: (Msg | null)[]): void;
  receive(msg: Msg): void;
  on(event: 'input', listener: (msg: Msg, send: unknown, done: () => void) => void): void;
}

/** What Node-RED hands to a node's file. */
interface NodeApi {
  nodes: {
    createNode(node: LiveNode, config: object): void;
    registerType(type: string, create: (this: LiveNode, config: object) => void): void;
  };
}

interface Runtime {
  init(settings: object): void;
  start(): Promise<void>;
  events: { on(event: string, listener: (detail?: { id?: string; payload?: { error?: string } }) => void): void };
  hooks: {
    add(name: 'onReceive', hook: (event: { msg: Msg; destination: { id: string } }) => false | undefined): void;
    add(name: 'onSend', hook: (events: { source: { id: string } }[]) => void): void;
  };
  nodes: { getNode(id: string): LiveNode | null; startFlows(): Promise<void>; stopFlows(): Promise<void> };
}

export interface FlowWatcher {
  /** Returns whether the node may have the msg. */
  receiving(id: string, msg: Msg): boolean;
  sending(id: string): void;
  /** Also where a catch node gets the error. */
  logged(kind: 'error' | 'warning', id: string | undefined, what: unknown): void;
  /** The nodes are there, and the links have yet to open. */
  started(): void;
}

/** The folders stay, as removing and making them would take longer than most tests. */
function removeFiles(folder: string): void {
  for (const entry of readdirSync(folder, { withFileTypes: true })) {
    if (!entry.isDirectory()) unlinkSync(join(folder, entry.name));
    else if (!COPIED_FOLDERS.includes(entry.name)) removeFiles(join(folder, entry.name));
  }
}

/** Node-RED tells of no msg from a node without wires, though one of the pack may act all the same. */
function withWire(node: FlowNode): FlowNode {
  const isUnwired = SENDING_TYPES.includes(node.type) && node.wires?.flat().length === 0;
  return isUnwired ? { ...node, wires: [['gevi-nowhere'], ...(node.wires?.slice(1) ?? [])] } : node;
}

export class EmbeddedNodeRed {
  private readonly packFolder: string;
  private readonly load: NodeJS.Require;
  private readonly red: Runtime;
  private readonly contexts: Contexts;
  private isLoggingForNode = false;

  constructor(
    { folder }: NodeRedPackage,
    private readonly user: UserFolder,
    private readonly scratch: string,
    private readonly clock: VirtualClock,
    private readonly watcher: FlowWatcher,
  ) {
    this.packFolder = packFolderIn(scratch);
    this.load = createRequire(join(folder, 'package.json'));
    this.red = this.load(folder) as Runtime;
    this.contexts = new Contexts(user, this.load);
  }

  node(id: string): LiveNode | undefined {
    return this.red.nodes.getNode(id) ?? undefined;
  }

  /** Loads Node-RED, and starts the flows for the first time. */
  async boot(flows: FlowNode[]): Promise<void> {
    const { red, watcher } = this;
    this.user.copyKeptFiles(this.packFolder, JSON.stringify([flows, process.env]));
    process.env.GEVI_FOLDER = this.packFolder;
    red.init(this.settingsFor(flows));
    red.hooks.add('onReceive', ({ msg, destination }) => (watcher.receiving(destination.id, msg) ? undefined : false));
    red.hooks.add('onSend', ([first]) => first && watcher.sending(first.source.id));
    red.events.on('flows:started', () => watcher.started());
    const started = new Promise<void>((resolve, reject) => {
      red.events.on('flows:started', () => resolve());
      red.events.on('runtime-event', ({ id, payload } = {}) => {
        if (id === 'runtime-state' && payload?.error)
          reject(new GeviError('BAD_FILE', TEXTS.flowsRefused({ reason: JSON.stringify(payload) })));
      });
    });
    await this.clock.during(Promise.all([red.start(), started]));
  }

  start(): Promise<void> {
    return this.clock.during(this.red.nodes.startFlows());
  }

  /** As when the process ends: only files and the context stores that are saved remain. */
  async stop(): Promise<void> {
    await this.clock.during(this.red.nodes.stopFlows());
    this.contexts.restart();
  }

  /** As if Node-RED had never run. */
  forget(): void {
    this.contexts.clear();
    if (existsSync(this.packFolder)) removeFiles(this.packFolder);
  }

  private settingsFor(flows: FlowNode[]): object {
    const userDir = join(this.scratch, 'node-red');
    const types = new Set(flows.map(({ type }) => type));
    const nodesFile = join(userDir, 'nodes', NODES_FILE);
    const templates = [STAND_IN, ...OWN_TYPES].map((type) => `<script data-template-name="${type}"></script>`);
    mkdirSync(join(userDir, 'nodes'), { recursive: true });
    writeFileSync(join(userDir, 'flows.json'), JSON.stringify(flows.map(withWire)));
    writeFileSync(join(userDir, 'package.json'), '{}');
    // Node-RED might find another copy of the pack, whose links nothing has substituted. So this file registers the nodes.
    writeFileSync(`${nodesFile}.js`, 'module.exports = (RED) => RED.settings.registerTestNodes(RED);');
    writeFileSync(`${nodesFile}.html`, templates.join('\n'));
    const onLog = ({ level, id, msg }: { level: number; id?: string; msg: unknown }): void => {
      const kind = LOG_LEVELS.get(level);
      if (kind && !this.isLoggingForNode) this.watcher.logged(kind, id, msg);
    };
    return {
      userDir,
      flowFile: join(userDir, 'flows.json'),
      fileWorkingDirectory: this.workingFolderFor(flows),
      credentialSecret: false,
      httpAdminRoot: false,
      httpNodeRoot: false,
      disableEditor: true,
      nodesIncludes: [`${NODES_FILE}.js`, ...[...types].flatMap((type) => PURE_TYPES.get(type) ?? [])],
      externalModules: { autoInstall: false, palette: { allowInstall: false }, modules: { allowInstall: false } },
      telemetry: { enabled: false, updateNotification: false },
      logging: { test: { level: 'warn', handler: () => onLog } },
      registerTestNodes: (api: NodeApi) => this.register(api),
      ...this.contexts.settings,
    };
  }

  /** Of the places where the pack would look, the first that has most of the files that the flows name. */
  private workingFolderFor(flows: FlowNode[]): string | undefined {
    const paths = flows.flatMap((node) =>
      Object.entries(node).flatMap(
        ([name, value]) => (/file$/i.test(name) && typeof value === 'string' && value) || [],
      ),
    );
    const found = (place: string): number => paths.filter((path) => existsSync(join(place, path))).length;
    return this.user.places.toSorted((a, b) => found(b) - found(a))[0];
  }

  private register(api: NodeApi): void {
    const { nodes } = manifestSchema.parse(this.load(join(PACK, 'package.json')))['node-red'];
    for (const [type, file] of Object.entries(nodes))
      if (OWN_TYPES.includes(type)) (this.load(join(PACK, file)) as (api: NodeApi) => void)(api);

    function StandIn(this: LiveNode, config: { topic?: unknown }): void {
      api.nodes.createNode(this, config);
      this.topic = config.topic;
      this.on('input', (_msg, _send, done) => done());
    }
    api.nodes.registerType(STAND_IN, StandIn);

    // No hook tells of an error that a catch node takes.
    wrap(Object.getPrototypeOf(StandIn.prototype) as object, 'error', ([what], proceed, node) => {
      this.watcher.logged('error', (node as LiveNode).id, what);
      this.isLoggingForNode = true;
      try {
        return proceed();
      } finally {
        this.isLoggingForNode = false;
      }
    });
  }
}

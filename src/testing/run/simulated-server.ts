import { EventEmitter } from 'node:events';
import type { Dialect } from '../../actions/format';
import type { ActionLine } from '../../actions/types';
import type { Message } from '../../common/messages';
import { Simulator } from '../../simulator/simulator';
import { SiteDevices } from './site-devices';

interface ServerEvents {
  /** It reports this to its clients. */
  action: [action: ActionLine];
  /** A client has sent it. */
  received: [action: ActionLine, refusal: Message | undefined];
  /** A client or the site has done it, so mappings may follow. */
  happened: [action: ActionLine];
  reachable: [];
}

/** One server of the site. It outlasts a restart of Node-RED, and starts anew for each test. */
export class SimulatedServer extends EventEmitter<ServerEvents> {
  readonly devices: SiteDevices;
  /** With the names of its devices. */
  readonly dialect: Dialect;
  /** Of its server nodes, or its alias in the setup. */
  readonly names: string[] = [];
  readonly nodeIds: string[] = [];
  /** Where its server node connects to. One on the simulator has none. */
  address?: { host: string; port: string };
  /** Why the real server might take no part. Each test that uses it says so. */
  readonly doubts: Message[] = [];
  /** Whether any node or mapping could send to it. */
  isTarget = false;
  isReachable = true;
  private simulator: Simulator;

  constructor(dialect: Dialect) {
    super();
    this.setMaxListeners(0);
    this.devices = new SiteDevices(dialect);
    this.dialect = { ...dialect, names: this.devices.inventory };
    this.simulator = this.newSimulator();
  }

  get name(): string {
    return this.names[0] ?? this.nodeIds[0] ?? '';
  }

  cameraOn(monitor: number): number | undefined {
    return this.simulator.monitors.get(monitor);
  }

  reset(): void {
    this.simulator = this.newSimulator();
    this.isReachable = true;
  }

  setReachable(isReachable: boolean): void {
    this.isReachable = isReachable;
    this.emit('reachable');
  }

  /** Something happens on the site. */
  hear(action: ActionLine): void {
    this.carryOut(action);
    this.emit('happened', action);
  }

  /** For a mapping's output, whose own consequences the mappings' engine follows. */
  carryOut({ text }: ActionLine): void {
    this.simulator.raise(text);
  }

  receive(command: ActionLine, reply: (refusal: Message | undefined) => void): void {
    for (const device of this.devices.namedBy(command))
      if (this.devices.has(device)) this.simulator.devices[device.kind].add(Number(device.value));
    const outcome = { isTaken: false };
    this.simulator.receive(command.text, (refusal) => {
      outcome.isTaken = refusal === undefined;
      this.emit('received', command, refusal);
      reply(refusal);
    });
    if (outcome.isTaken) this.emit('happened', command);
  }

  private newSimulator(): Simulator {
    const simulator = new Simulator(this.dialect.product, this.dialect.catalog);
    // For its fixed cameras. Which devices exist is decided as the commands come.
    simulator.equip(this.devices.inventory.file);
    for (const numbers of Object.values(simulator.devices)) numbers.clear();
    return simulator.on('action', (action) => this.emit('action', action));
  }
}

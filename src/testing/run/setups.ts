// The mappings of a run: the simulated GeViSoft runs those of the given setup, and nodes may run others.
import { PRODUCT_NAMES, type ActionLine, type Product } from '../../actions/types';
import { getOrCreate } from '../../common/collections';
import { GeviError, problemOf } from '../../common/errors';
import type { Message } from '../../common/messages';
import { quoted, someOf } from '../../common/wording';
import { CHECK_TEXTS } from '../../mappings/check-texts';
import { actionOf, MappingEngine } from '../../mappings/engine';
import { commandForOutput } from '../../mappings/output-command';
import type { Mapping, MappingOutput } from '../../setup/views/mappings';
import { goesToDisabledServer, goesToMissingServer, knownAliases } from '../../setup/views/servers';
import type { FileSnapshot } from '../../stores/file-snapshot';
import type { Snapshot } from '../../stores/setup-store';
import type { MappingRef } from '../result';
import type { Servers } from './servers';
import type { SimulatedServer } from './simulated-server';
import { MISTAKES, REMARKS, TEXTS } from './texts';

export interface MappingWatcher {
  /** An index into `Setups.mappings`. */
  fired(index: number): void;
  sent(server: SimulatedServer, action: ActionLine, mapping: number): void;
  remark(problem: Message): void;
  failed(server: SimulatedServer, error: GeviError): void;
}

export class Setups {
  readonly mappings: MappingRef[] = [];
  /** In lower case. */
  readonly actionNames = new Set<string>();
  readonly warnings: Message[] = [];
  private readonly counted = new Set<string>();

  constructor(
    private readonly servers: Servers,
    private readonly watcher: MappingWatcher,
  ) {}

  /** Its devices and actions exist. */
  learn(snapshot: Snapshot, gevisoft: SimulatedServer): void {
    for (const { alias, product, host } of snapshot.hasServers ? snapshot.servers() : [])
      for (const { address, doubts, name } of this.recorders(alias, product))
        if (address && host && address.host.toLowerCase() !== host.toLowerCase())
          doubts.push(REMARKS.otherHost({ name: quoted(name), host: address.host, listed: host }));
    for (const { input, outputs } of snapshot.mappings()) {
      for (const { name } of [input, ...outputs]) if (name !== null) this.actionNames.add(name.toLowerCase());
      gevisoft.devices.addFromSetup(actionOf(input));
      for (const output of outputs)
        for (const server of output.server === null ? [gevisoft] : this.recorders(output.server, output.product))
          server.devices.addFromSetup(actionOf(output));
    }
  }

  /** Notes which of its mappings the tests reach. */
  count(snapshot: Snapshot, gevisoft: SimulatedServer, setup: string): void {
    const key = this.keyOf(snapshot, gevisoft);
    if (this.counted.has(key)) return;
    this.counted.add(key);
    const mappings = snapshot.mappings();
    const indexes = new Map(mappings.map((mapping, at) => [mapping, this.mappings.length + at]));
    for (const { id, caption } of mappings) this.mappings.push({ id, caption, setup });
    const engine = new MappingEngine(mappings, gevisoft.dialect.catalog);
    gevisoft.on('action', (action) => {
      for (const mapping of engine.match(action)) this.watcher.fired(indexes.get(mapping) ?? -1);
    });
    const unnamed = mappings.filter(({ input, outputs }) => [input, ...outputs].some(({ name }) => name === null));
    if (unnamed.length > 0)
      this.warnings.push(TEXTS.unnamedActions({ ids: someOf(unnamed.map(({ id }) => id)) }).at(setup));
  }

  /** A server node names this setup, but nothing runs it. */
  noteIdle(snapshot: Snapshot, gevisoft: SimulatedServer, file: string): void {
    const mappings = snapshot.mappings();
    if (mappings.length === 0 || this.counted.has(this.keyOf(snapshot, gevisoft))) return;
    this.counted.add(this.keyOf(snapshot, gevisoft));
    this.warnings.push(TEXTS.setupNotRun({ file }));
    const engine = new MappingEngine(mappings, gevisoft.dialect.catalog);
    gevisoft.on('happened', (action) => {
      for (const { id } of engine.match(action)) this.watcher.remark(REMARKS.mappingNotRun({ id, file }));
    });
  }

  /** `create` makes a recorder that the flows have no node for. */
  play(snapshot: FileSnapshot, gevisoft: SimulatedServer, create: (product: Product, alias: string) => void): void {
    const [mappings, listed] = [snapshot.mappings(), snapshot.servers()];
    for (const [alias, products] of knownAliases(listed, mappings))
      for (const product of products) if (this.recorders(alias, product).length === 0) create(product, alias);
    const targets = new Map<string, SimulatedServer>();
    const targetOf = ({ server: alias, product }: MappingOutput): SimulatedServer =>
      alias === null ? gevisoft : getOrCreate(targets, `${product} ${alias}`, () => this.onlyRecorder(alias, product));
    for (const output of mappings.flatMap(({ outputs }) => outputs)) targetOf(output).isTarget = true;
    const used = mappings.flatMap(({ outputs }) => outputs).filter((output) => !goesToDisabledServer(output, listed));
    for (const { alias, product, host } of listed)
      if (!host.trim() && used.some((output) => output.server === alias && output.product === product))
        this.warnings.push(TEXTS.noHost({ name: quoted(alias) }));

    const engine = new MappingEngine(mappings, gevisoft.dialect.catalog);
    const fail = (mapping: Mapping, problem: Message): void =>
      this.watcher.failed(gevisoft, new GeviError('BAD_ACTION', problem.at(TEXTS.mapping({ id: mapping.id }))));
    gevisoft.on('happened', (action) => {
      for (const { mapping, cut } of engine.run(action)) {
        if (cut) fail(mapping, TEXTS.mappingCut({ reason: cut }));
        for (const output of cut ? [] : mapping.outputs) {
          if (goesToDisabledServer(output, listed)) continue;
          try {
            if (goesToMissingServer(output, listed, snapshot.setup.root))
              throw new GeviError(
                'NOT_FOUND',
                CHECK_TEXTS.unknownServer({
                  product: PRODUCT_NAMES[output.product],
                  alias: quoted(output.server ?? ''),
                }),
              );
            this.send(output, targetOf(output), mapping);
          } catch (error) {
            fail(mapping, problemOf(error));
          }
        }
      }
    });
  }

  private keyOf({ revision }: Snapshot, gevisoft: SimulatedServer): string {
    return `${this.servers.all.indexOf(gevisoft)} ${revision}`;
  }

  private send(output: MappingOutput, server: SimulatedServer, mapping: Mapping): void {
    // GeViSoft knows nothing of the inventory.
    const action = commandForOutput(output, { ...server.dialect, names: undefined });
    this.watcher.sent(server, action, mapping.id);
    server.carryOut(action);
  }

  private recorders(alias: string, product: Product): SimulatedServer[] {
    return this.servers.named(`${product}/${alias}`);
  }

  private onlyRecorder(alias: string, product: Product): SimulatedServer {
    const found = this.recorders(alias, product);
    const exact = found.filter(({ names }) => names.includes(alias));
    const [first, second] = exact.length > 0 ? exact : found;
    if (first && !second) return first;
    const all = someOf(found.flatMap(({ nodeIds }) => nodeIds));
    throw new GeviError('AMBIGUOUS_NAME', MISTAKES.twoRecorders({ name: quoted(alias), all }));
  }
}

import type { Catalog } from '../actions/catalog';
import type { Signature } from '../actions/signature';
import { PRODUCT_NAMES, type Product } from '../actions/types';
import { getOrCreate } from '../common/collections';
import { didYouMean } from '../common/nearest';
import { describe, excerpt } from '../common/wording';
import { howToNameCode } from '../setup/edits/codes';
import type { Folder } from '../setup/tree';
import { listMappings, type Mapping, type MappingInput, type MappingOutput } from '../setup/views/mappings';
import { serverFolder, type Recorder } from '../setup/views/server-folders';
import { listServers, type RecorderServer } from '../setup/views/servers';
import { describeTarget } from './describe';
import { MappingEngine } from './engine';
import { behaviourKey } from '../setup/views/mapping-keys';
import { findLoops } from './loops';

const LEVELS = {
  'unknown-server': 'error',
  loop: 'error',
  unreadable: 'error',
  'wrong-code': 'error',
  duplicate: 'warning',
  'disabled-server': 'warning',
  'no-output': 'warning',
  'repeated-output': 'warning',
  parameter: 'warning',
  unverified: 'warning',
} as const;

export interface MappingFinding {
  level: 'error' | 'warning';
  kind: keyof typeof LEVELS;
  /** The mappings that it is about. */
  ids: number[];
  message: string;
}

const needsDevice = ({ deviceKinds, params }: Signature, position: number): boolean =>
  deviceKinds[position] !== undefined && !params[position]?.optional;

class Checker {
  /** One finding per cause, however many mappings share it. */
  private readonly findings = new Map<string, { kind: MappingFinding['kind']; message: string; ids: Set<number> }>();
  private readonly servers: RecorderServer[];
  private readonly usesOfCode = new Map<string, Map<string, { name: string; ids: number[] }>>();

  constructor(
    private readonly root: Folder,
    private readonly catalog: Catalog,
  ) {
    this.servers = listServers(root);
  }

  run(): MappingFinding[] {
    const mappings = listMappings(this.root, this.catalog);
    const twins = new Map<string, number[]>();
    for (const mapping of mappings) {
      this.checkMapping(mapping);
      getOrCreate(twins, behaviourKey(mapping), () => []).push(mapping.id);
    }
    for (const ids of twins.values()) {
      if (ids.length > 1)
        this.report(
          'duplicate',
          ids,
          `Mapping ${ids[0] ?? ''} is there ${ids.length} times, so its outputs are sent as often.`,
        );
    }
    for (const loop of findLoops(mappings, new MappingEngine(mappings, this.catalog))) {
      const ids = loop.map(({ id }) => id);
      this.report('loop', ids, `A loop that never ends: ${excerpt([...ids, ids[0]].join(' → '))}.`);
    }
    this.checkSharedCodes();
    const all = [...this.findings.values()].map(({ kind, message, ids }) => ({
      level: LEVELS[kind],
      kind,
      ids: [...ids],
      message,
    }));
    return all.sort((a, b) => a.level.localeCompare(b.level));
  }

  private report(kind: MappingFinding['kind'], ids: number[], message: string): void {
    const finding = getOrCreate(this.findings, message, () => ({ kind, message, ids: new Set<number>() }));
    for (const id of ids) finding.ids.add(id);
  }

  private checkMapping({ id, input, outputs }: Mapping): void {
    this.checkReadable(id, 'The input', input);
    this.checkNumbers(id, input, 'gevisoft');
    if (outputs.length === 0) this.report('no-output', [id], 'There is no output, so nothing happens.');
    const seen = new Set<string>();
    outputs.forEach((output, index) => {
      const key = JSON.stringify([output.product, output.server, output.name ?? output.code, output.params]);
      if (seen.has(key) && output.problem === undefined)
        this.report(
          'repeated-output',
          [id],
          `${excerpt(output.name ?? 'An action')} goes to ${describeTarget(output)} twice with the same values.`,
        );
      seen.add(key);
      this.checkReadable(id, `Output ${index + 1}`, output);
      this.checkNumbers(id, output, output.product);
      if (output.product === 'gevisoft') return;
      this.checkServer(id, output.product, output.server ?? '');
      this.checkCode(id, output);
      this.checkDevices(id, output);
    });
  }

  private checkReadable(id: number, side: string, { name, code, problem }: MappingInput): void {
    if (problem !== undefined) this.report('unreadable', [id], `${side} is unreadable: ${problem}.`);
    else if (name === null)
      this.report(
        'unverified',
        [id],
        `GeViSoft's code ${code ?? ''} is unknown. To name it, ${howToNameCode(code ?? 'N')}.`,
      );
  }

  private checkServer(id: number, product: Recorder, alias: string): void {
    const candidates = this.servers.filter((server) => server.product === product);
    const [server, twin] = candidates.filter((candidate) => candidate.alias === alias);
    const named = `${PRODUCT_NAMES[product]} server ${describe(alias)}`;
    if (twin) this.report('duplicate', [id], `The ${named} is in the file more than once.`);
    if (server?.enabled === false)
      this.report('disabled-server', [id], `The ${named} is disabled, so outputs to it do nothing.`);
    if (server) return;
    if (product === 'geviscope' && !serverFolder(this.root, product)) {
      this.report('unverified', [id], `The ${named} cannot be verified: no folder of GeViScope servers was found.`);
    } else {
      this.report(
        'unknown-server',
        [id],
        `There is no ${named}.${didYouMean(
          alias,
          candidates.map((candidate) => candidate.alias),
        )}`,
      );
    }
  }

  private completeSignatureOf({ name, problem }: MappingInput, product: Product): Signature | undefined {
    const signature = name === null || problem !== undefined ? undefined : this.catalog.find(name, product);
    return signature?.complete ? signature : undefined;
  }

  /** A file has parameters that the catalog lacks, such as `Comment`, so only a device that is not given tells of a mistake. */
  private checkDevices(id: number, output: MappingOutput): void {
    const signature = this.completeSignatureOf(output, output.product);
    if (!signature) return;
    const { params } = output;
    const given = new Map(Object.entries(params).map(([key, value]) => [signature.keyOf(key), value]));
    signature.keys.forEach((key, position) => {
      if (!needsDevice(signature, position) || (given.get(key) ?? null) !== null) return;
      const misspelt = Object.keys(params).find(
        (each) => signature.positionOf(each) === undefined && didYouMean(each, [key]),
      );
      const hint = misspelt === undefined ? '' : ` Is ${describe(misspelt)} misspelt?`;
      this.report('parameter', [id], `${signature.name} has no value for ${key}.${hint}`);
    });
  }

  private checkNumbers(id: number, side: MappingInput, product: Product): void {
    const signature = this.completeSignatureOf(side, product);
    if (!signature) return;
    for (const [key, value] of Object.entries(side.params)) {
      const position = signature.positionOf(key) ?? -1;
      if (!needsDevice(signature, position)) continue;
      if (typeof value === 'number' && !(Number.isInteger(value) && value >= 0))
        this.report(
          'parameter',
          [id],
          `${signature.keyAt(position)} of ${signature.name} is ${value}, which is no device's number.`,
        );
    }
  }

  private checkCode(id: number, { product, name, code }: MappingOutput): void {
    if (name === null) return;
    const action = `${PRODUCT_NAMES[product]}'s ${excerpt(name)}`;
    if (code === null) {
      this.report('wrong-code', [id], `${action} has no code.`);
      return;
    }
    const expected = this.catalog.find(name, product)?.entry.code;
    const owner = this.catalog.nameOfCode(code, product);
    if (expected === code) return;
    if (expected !== undefined || owner !== undefined) {
      const fact = owner === undefined ? `its code is ${expected ?? ''}` : `that is the code of ${owner}`;
      this.report('wrong-code', [id], `${action} has the code ${code}, but ${fact}.`);
      return;
    }
    this.report('unverified', [id], `The code ${code} of ${action} cannot be verified: the catalog has none for it.`);
    const uses = getOrCreate(
      this.usesOfCode,
      `${PRODUCT_NAMES[product]}'s code ${code}`,
      () => new Map<string, { name: string; ids: number[] }>(),
    );
    getOrCreate(uses, name.toLowerCase(), () => ({ name, ids: [] as number[] })).ids.push(id);
  }

  private checkSharedCodes(): void {
    for (const [code, byName] of this.usesOfCode) {
      const uses = [...byName.values()];
      if (uses.length > 1)
        this.report(
          'wrong-code',
          uses.flatMap(({ ids }) => ids),
          `${code} is used for ${excerpt(uses.map(({ name }) => name).join(' and '))}.`,
        );
    }
  }
}

/** Errors first. */
export function checkMappings(root: Folder, catalog: Catalog): MappingFinding[] {
  return new Checker(root, catalog).run();
}

import type { Catalog } from '../actions/catalog';
import type { Signature } from '../actions/signature';
import { PRODUCT_NAMES, type Product } from '../actions/types';
import { getOrCreate } from '../common/collections';
import type { Message, Phrase } from '../common/messages';
import { didYouMean } from '../common/nearest';
import { excerpt, quoted, someOf } from '../common/wording';
import { howToNameCode } from '../setup/edits/codes';
import { unpairedAmong } from '../setup/edits/stored-names';
import type { Folder } from '../setup/tree';
import { behaviourKey } from '../setup/views/mapping-keys';
import { listMappings, type Mapping, type MappingInput, type MappingOutput } from '../setup/views/mappings';
import { serverFolder, type Recorder } from '../setup/views/server-folders';
import { listServers, type RecorderServer } from '../setup/views/servers';
import { checkNames } from './check-names';
import { CHECK_TEXTS } from './check-texts';
import { describeTarget } from './describe';
import { MappingEngine } from './engine';
import { identityOf } from './identity';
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
  message: Message;
}

const needsDevice = ({ deviceKinds, params }: Signature, position: number): boolean =>
  deviceKinds[position] !== undefined && !params[position]?.optional;

/** A code that the catalog does not have, and the actions that are stored with it, by their names in lower case. */
interface CodeUses {
  product: string;
  code: number;
  byName: Map<string, { name: string; ids: number[] }>;
}

class Checker {
  /** One finding per cause, however many mappings share it. */
  private readonly findings = new Map<string, { kind: MappingFinding['kind']; message: Message; ids: Set<number> }>();
  private readonly servers: RecorderServer[];
  private readonly usesOfCode = new Map<string, CodeUses>();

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
        this.report('duplicate', ids, CHECK_TEXTS.repeatedMapping({ id: ids[0] ?? '', count: ids.length }));
    }
    for (const loop of findLoops(mappings, new MappingEngine(mappings, this.catalog))) {
      const ids = loop.map(({ id }) => id);
      // Long loops can begin alike, and only their beginning is shown.
      this.report('loop', ids, CHECK_TEXTS.loop({ chain: excerpt([...ids, ids[0]].join(' → ')) }), ids.join());
    }
    this.checkSharedCodes();
    for (const { kind, ids, message } of checkNames(this.root, this.catalog)) this.report(kind, ids, message);
    const all = [...this.findings.values()].map(({ kind, message, ids }) => ({
      level: LEVELS[kind],
      kind,
      ids: [...ids],
      message,
    }));
    return all.sort((a, b) => a.level.localeCompare(b.level));
  }

  private report(kind: MappingFinding['kind'], ids: number[], message: Message, cause = identityOf(message)): void {
    const finding = getOrCreate(this.findings, cause, () => ({ kind, message, ids: new Set<number>() }));
    for (const id of ids) finding.ids.add(id);
  }

  private checkMapping({ id, input, outputs }: Mapping): void {
    this.checkReadable(id, input, CHECK_TEXTS.unreadableInput);
    this.checkNumbers(id, input, 'gevisoft');
    if (outputs.length === 0) this.report('no-output', [id], CHECK_TEXTS.noOutput());
    const seen = new Set<string>();
    outputs.forEach((output, index) => {
      const key = JSON.stringify([output.product, output.server, output.name ?? output.code, output.params]);
      if (seen.has(key) && output.problem === undefined)
        this.report(
          'repeated-output',
          [id],
          CHECK_TEXTS.repeatedOutput({
            action: output.name === null ? CHECK_TEXTS.anAction() : excerpt(output.name),
            target: describeTarget(output),
          }),
        );
      seen.add(key);
      this.checkReadable(id, output, ({ problem }) => CHECK_TEXTS.unreadableOutput({ number: index + 1, problem }));
      this.checkNumbers(id, output, output.product);
      if (output.product === 'gevisoft') return;
      this.checkServer(id, output.product, output.server ?? '');
      this.checkCode(id, output);
      this.checkDevices(id, output);
    });
  }

  private checkReadable(
    id: number,
    { name, code, problem }: MappingInput,
    unreadable: (params: { problem: Phrase }) => Message,
  ): void {
    if (problem !== undefined) this.report('unreadable', [id], unreadable({ problem }));
    else if (name === null)
      this.report(
        'unverified',
        [id],
        CHECK_TEXTS.unknownCode({ code: code ?? '', howToName: howToNameCode(code ?? 'N') }),
      );
  }

  private checkServer(id: number, product: Recorder, alias: string): void {
    const candidates = this.servers.filter((server) => server.product === product);
    const [server, twin] = candidates.filter((candidate) => candidate.alias === alias);
    const named = { product: PRODUCT_NAMES[product], alias: quoted(alias) };
    if (twin) this.report('duplicate', [id], CHECK_TEXTS.repeatedServer(named));
    if (server?.enabled === false) this.report('disabled-server', [id], CHECK_TEXTS.disabledServer(named));
    if (server) return;
    if (product === 'geviscope' && !serverFolder(this.root, product)) {
      this.report('unverified', [id], CHECK_TEXTS.unverifiedServer(named));
    } else {
      const aliases = candidates.map((candidate) => candidate.alias);
      this.report('unknown-server', [id], CHECK_TEXTS.unknownServer(named).and(didYouMean(alias, aliases)));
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
      const mayBeRenamed =
        signature.entry.standing === 'unconfirmed' && unpairedAmong(Object.keys(params), signature).length > 0;
      if (misspelt === undefined && mayBeRenamed) return;
      const hint = misspelt === undefined ? undefined : CHECK_TEXTS.misspelt({ param: quoted(misspelt) });
      this.report('parameter', [id], CHECK_TEXTS.missingValue({ action: signature.name, param: key }).and(hint));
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
          CHECK_TEXTS.noDeviceNumber({ param: signature.keyAt(position), action: signature.name, value }),
        );
    }
  }

  private checkCode(id: number, { product, name, code }: MappingOutput): void {
    if (name === null) return;
    const named = { product: PRODUCT_NAMES[product], action: excerpt(name) };
    if (code === null) {
      this.report('wrong-code', [id], CHECK_TEXTS.noCode(named));
      return;
    }
    const expected = this.catalog.find(name, product)?.entry.code;
    const owner = this.catalog.nameOfCode(code, product);
    if (expected === code) return;
    if (owner !== undefined) this.report('wrong-code', [id], CHECK_TEXTS.codeOfAnother({ ...named, code, owner }));
    else if (expected !== undefined)
      this.report('wrong-code', [id], CHECK_TEXTS.wrongCode({ ...named, code, expected }));
    else {
      this.report('unverified', [id], CHECK_TEXTS.unverifiedCode({ ...named, code }));
      const { byName } = getOrCreate(this.usesOfCode, `${product} ${code}`, (): CodeUses => ({
        product: named.product,
        code,
        byName: new Map(),
      }));
      getOrCreate(byName, name.toLowerCase(), () => ({ name, ids: [] as number[] })).ids.push(id);
    }
  }

  private checkSharedCodes(): void {
    for (const { product, code, byName } of this.usesOfCode.values()) {
      const uses = [...byName.values()];
      if (uses.length < 2) continue;
      const names = uses.map(({ name }) => excerpt(name));
      const message = CHECK_TEXTS.sharedCode({
        product,
        code,
        actions: someOf(names.slice(0, -1)),
        last: names.at(-1) ?? '',
      });
      this.report(
        'wrong-code',
        uses.flatMap(({ ids }) => ids),
        message,
      );
    }
  }
}

/** Errors first. */
export function checkMappings(root: Folder, catalog: Catalog): MappingFinding[] {
  return new Checker(root, catalog).run();
}

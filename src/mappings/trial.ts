// What a setup's mappings would do with recorded traffic, and how another setup's would differ.
import type { Catalog } from '../actions/catalog';
import { valueKey } from '../actions/compare';
import { shownText } from '../actions/masking';
import type { Action, ActionLine } from '../actions/types';
import { BoundedMap, getOrCreate } from '../common/collections';
import { LIMITS } from '../common/limits';
import { inWords } from '../common/messages';
import { maskWithin } from '../common/secrets';
import { excerpt } from '../common/wording';
import { behaviourKey } from '../setup/views/mapping-keys';
import { maskOutput, type Mapping, type MappingOutput } from '../setup/views/mappings';
import { goesToDisabledServer, type RecorderServer } from '../setup/views/servers';
import { describeOutput } from './describe';
import { actionOf, feedsBack, MappingEngine } from './engine';

/** Within this time, an action that a mapping has just sent is taken for that output. */
const ECHO_MS = 2000;
/** Of one and the same action. */
const ECHOES_AWAITED = 1000;

export interface TriedSetup {
  mappings: Mapping[];
  servers: RecorderServer[];
}

interface Sent {
  mapping: Mapping;
  output: MappingOutput;
  key: string;
}

export interface Difference {
  change: 'added' | 'lost' | 'reordered';
  output: string;
  code: number | null;
  /** A lost output's mapping has its number in the earlier setup. */
  mapping: number;
  count: number;
  first: { time: string; text: string };
}

export interface TrialResult {
  /** Actions in the recording that the mappings themselves had sent. */
  echoes: number;
  fired: { id: number; caption: string; count: number }[];
  never: { id: number; caption: string }[];
  /** Their input has no name, or cannot be read. */
  untried: { id: number; caption: string }[];
  differences?: Difference[];
  /** The mappings that only one of the setups has, and that the traffic did not fire. */
  untested?: { id: number; caption: string; setup: 'new' | 'earlier' }[];
}

function keyOf({ name, params }: Action, catalog: Catalog, product: MappingOutput['product']): string {
  const signature = catalog.signatureOf(name, product);
  const values = Object.entries(params).map(
    ([key, value]) => `${signature.keyOf(key).toLowerCase()}=${valueKey(value)}`,
  );
  return JSON.stringify([name.toLowerCase(), values.sort()]);
}

/** One setup under traffic. */
class Run {
  readonly counts = new Map<Mapping, number>();
  private readonly engine: MappingEngine;
  private readonly sent = new Map<Mapping, Sent[]>();

  constructor(
    readonly setup: TriedSetup,
    private readonly other: TriedSetup | undefined,
    private readonly catalog: Catalog,
  ) {
    this.engine = new MappingEngine(setup.mappings, catalog);
  }

  outputsFor(action: Action): Sent[] {
    return this.engine.run(action).flatMap(({ mapping, cut }) => {
      if (cut !== undefined) return [];
      this.counts.set(mapping, (this.counts.get(mapping) ?? 0) + 1);
      return getOrCreate(this.sent, mapping, () => this.outputsOf(mapping));
    });
  }

  private outputsOf(mapping: Mapping): Sent[] {
    const lists = (setup: TriedSetup | undefined, { product, server }: MappingOutput): boolean =>
      setup?.servers.some((known) => known.product === product && known.alias === server) ?? false;
    // An alias that neither setup lists may be of a list that we cannot read.
    const isGone = (output: MappingOutput): boolean => lists(this.other, output) && !lists(this.setup, output);
    const live = mapping.outputs.filter(
      (output) => !goesToDisabledServer(output, this.setup.servers) && !isGone(output),
    );
    return live.map((output) => {
      const { product, server, code, problem, text } = output;
      return {
        mapping,
        output,
        key: JSON.stringify([product, server, code, keyOf(actionOf(output), this.catalog, product), problem && text]),
      };
    });
  }
}

/** The items of `some` that `others` has no match for, each match counting once. */
function without(some: Sent[], others: Sent[]): Sent[] {
  const left = new Map<string, number>();
  for (const { key } of others) left.set(key, (left.get(key) ?? 0) + 1);
  return some.filter(({ key }) => (left.set(key, (left.get(key) ?? 0) - 1).get(key) ?? 0) < 0);
}

export class Trial {
  private readonly tried: Run;
  private readonly earlier: Run | undefined;
  private readonly expected = new BoundedMap<string, number[]>(LIMITS.chainedFirings);
  private readonly differences = new Map<Sent, Map<Difference['change'], Difference>>();
  private echoes = 0;

  /** The traffic is taken to have been recorded under `against`, or else under `setup`. */
  constructor(
    setup: TriedSetup,
    against: TriedSetup | undefined,
    private readonly catalog: Catalog,
  ) {
    this.tried = new Run(setup, against, catalog);
    this.earlier = against && new Run(against, setup, catalog);
  }

  hear(action: ActionLine, time: number): void {
    if (this.isEcho(action, time)) return;
    const [outputs, before] = [this.tried.outputsFor(action), this.earlier?.outputsFor(action)];
    for (const { output } of before ?? outputs) {
      if (!feedsBack(output)) continue;
      const key = keyOf(actionOf(output), this.catalog, 'gevisoft');
      this.expected.set(key, [...this.expectedAt(key, time), time]);
    }
    if (!before) return;
    const [added, lost] = [without(outputs, before), without(before, outputs)];
    const moved = added.length + lost.length > 0 ? undefined : outputs.find(({ key }, at) => key !== before[at]?.key);
    const note = (change: Difference['change'], list: Sent[]): void => {
      for (const sent of list)
        getOrCreate(
          getOrCreate(this.differences, sent, () => new Map<Difference['change'], Difference>()),
          change,
          () => ({
            change,
            output: inWords(describeOutput(maskOutput(sent.output))),
            code: sent.output.code,
            mapping: sent.mapping.id,
            count: 0,
            first: { time: new Date(time).toISOString(), text: excerpt(shownText(action), 400) },
          }),
        ).count++;
    };
    note('added', added);
    note('lost', lost);
    note('reordered', moved ? [moved] : []);
  }

  result(): TrialResult {
    const { tried, earlier, echoes } = this;
    const named = ({ id, caption }: Mapping): { id: number; caption: string } => ({ id, caption: maskWithin(caption) });
    const idle = (run: Run): Mapping[] => run.setup.mappings.filter((mapping) => !run.counts.has(mapping));
    const isUntried = ({ input }: Mapping): boolean => input.name === null || input.problem !== undefined;
    const onlyIn = (run: Run, other: Run): Mapping[] => {
      const keys = new Set(other.setup.mappings.map(behaviourKey));
      return idle(run).filter((mapping) => !keys.has(behaviourKey(mapping)));
    };
    return {
      echoes,
      fired: [...tried.counts].map(([mapping, count]) => ({ ...named(mapping), count })).sort((a, b) => a.id - b.id),
      never: idle(tried)
        .filter((mapping) => !isUntried(mapping))
        .map(named),
      untried: idle(tried).filter(isUntried).map(named),
      ...(earlier && {
        differences: [...this.differences.values()].flatMap((byChange) => [...byChange.values()]),
        untested: [
          ...onlyIn(tried, earlier).map((mapping) => ({ ...named(mapping), setup: 'new' as const })),
          ...onlyIn(earlier, tried).map((mapping) => ({ ...named(mapping), setup: 'earlier' as const })),
        ],
      }),
    };
  }

  private expectedAt(key: string, time: number): number[] {
    return (this.expected.get(key) ?? []).filter((sentAt) => Math.abs(time - sentAt) <= ECHO_MS).slice(-ECHOES_AWAITED);
  }

  /** The server's outputs are in its traffic too. They have been followed already, and a changed setup may not send them. */
  private isEcho(action: Action, time: number): boolean {
    if (this.expected.size === 0) return false;
    const key = keyOf(action, this.catalog, 'gevisoft');
    const [first, ...rest] = this.expectedAt(key, time);
    if (first === undefined) return false;
    this.expected.set(key, rest);
    this.echoes++;
    return true;
  }
}

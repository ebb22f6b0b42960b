import { maskParams } from '../../actions/masking';
import { copyParams, type Action, type Product } from '../../actions/types';
import { GeviError, problemOf } from '../../common/errors';
import type { Message } from '../../common/messages';
import { describe } from '../../common/wording';
import { actionOf, feedsBack, MappingEngine, type Cascade, type Firing } from '../../mappings/engine';
import { commandForOutput } from '../../mappings/output-command';
import type { Mapping, MappingOutput } from '../../setup/views/mappings';
import { goesToDisabledServer, type RecorderServer } from '../../setup/views/servers';
import type { Cause, Heard, Traffic } from '../../site/traffic';
import { MappingStates } from './mapping-states';
import type { MirrorCheck, Verdict } from './mirror-check';
import { TEXTS } from './texts';

export interface OutputRecord extends Action {
  product: Product;
  server: string | null;
  success: boolean;
  error?: Message;
  /** When running. */
  confirmed?: boolean;
  /** When mirroring. */
  verdict?: Verdict;
}

interface FiringRecord {
  mapping: { id: number; caption: string };
  input: Action;
  outputs: OutputRecord[];
  success: boolean;
  error: Message | null;
  time: number;
  /** How often this mapping has fired. */
  count: number;
}

/** A server that outputs go to. */
export interface Target {
  traffic: Traffic;
  mirrorCheck: MirrorCheck;
}

export interface RunnerOptions {
  mode: 'mirror' | 'run';
  /** How long a mirror waits for the real action. */
  windowMs: number;
  /** The server that stands for an alias, if there is one. */
  targetFor(product: Product, alias: string): Target | undefined;
  /** What a command that follows from `heard` is sent with. */
  causeOf(heard: Heard): Cause;
  record(record: FiringRecord): void;
}

/** Runs or mirrors all mappings of a setup on the actions of one server. */
export class MappingRunner {
  readonly states = new MappingStates();
  private engine: MappingEngine | undefined;
  private servers: readonly RecorderServer[] = [];

  constructor(
    private readonly own: Target,
    private readonly options: RunnerOptions,
  ) {}

  load(mappings: readonly Mapping[], servers: readonly RecorderServer[]): void {
    this.engine = new MappingEngine(mappings, this.own.traffic.dialect.catalog);
    this.servers = servers;
    this.states.load(mappings);
  }

  hear(heard: Heard): void {
    // The chain behind our own output is followed when it is sent, whether or not the server repeats it.
    if (!this.engine || heard.sender === this) return;
    const cascade = this.engine.cascade((mapping) => this.states.isEnabled(mapping));
    for (const firing of cascade.step(heard.action)) void this.fire(firing, cascade, heard);
  }

  private async fire(firing: Firing, cascade: Cascade, heard: Heard): Promise<void> {
    const { mapping, input, cut } = firing;
    const time = Date.now();
    const count = this.states.count(mapping);
    const outputs = await Promise.all(
      (cut === undefined ? mapping.outputs : []).map((output) => this.carryOut(output, heard)),
    );
    const error =
      cut === undefined ? (outputs.find(({ success }) => !success)?.error ?? null) : TEXTS.cut({ reason: cut });
    const shown = { name: input.name, params: copyParams(input.params) };
    this.options.record({
      mapping: { id: mapping.id, caption: mapping.caption },
      input: shown,
      outputs,
      success: error === null,
      error,
      time,
      count,
    });
    // A mirror hears the rest of a chain from the server.
    const carriedOut =
      this.options.mode === 'run'
        ? mapping.outputs.filter((output, index) => feedsBack(output) && outputs[index]?.success)
        : [];
    for (const next of carriedOut.flatMap((output) => cascade.step(actionOf(output), firing)))
      void this.fire(next, cascade, heard);
  }

  private async carryOut(output: MappingOutput, heard: Heard): Promise<OutputRecord> {
    const { product, server } = output;
    const shown = { product, server, name: actionOf(output).name, params: maskParams(output.params) };
    try {
      if (goesToDisabledServer(output, this.servers)) {
        throw new GeviError('NOT_SUPPORTED', TEXTS.disabledServer({ alias: describe(server) }));
      }
      const target = server === null ? this.own : this.options.targetFor(product, server);
      return {
        ...shown,
        ...(await (this.options.mode === 'run'
          ? this.send(output, target, heard)
          : this.mirror(output, target, heard))),
      };
    } catch (error) {
      return { ...shown, success: false, error: problemOf(error) };
    }
  }

  private async send(
    output: MappingOutput,
    target: Target | undefined,
    heard: Heard,
  ): Promise<Pick<OutputRecord, 'success' | 'confirmed'>> {
    if (!target) throw new GeviError('NOT_FOUND', TEXTS.noServerNode({ alias: describe(output.server) }));
    const command = commandForOutput(output, target.traffic.dialect);
    const { confirmed } = await target.traffic.send(command, { ...this.options.causeOf(heard), sender: this });
    return { success: true, confirmed };
  }

  private async mirror(
    output: MappingOutput,
    target: Target | undefined,
    { action, time }: Heard,
  ): Promise<Pick<OutputRecord, 'success' | 'verdict' | 'error'>> {
    if (!target) return { success: true, verdict: 'unheard' };
    const { windowMs } = this.options;
    const expected = commandForOutput(output, target.traffic.dialect);
    const verdict = await target.mirrorCheck.verdictOn(expected, {
      observer: this,
      windowMs,
      trigger: { text: action.text, time },
    });
    if (verdict !== 'missing') return { success: true, verdict };
    return { success: false, verdict, error: TEXTS.didNotFollow({ action: expected.name, ms: windowMs }) };
  }
}

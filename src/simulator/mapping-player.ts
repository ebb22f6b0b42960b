import type { Dialect } from '../actions/format';
import type { ActionLine } from '../actions/types';
import { GeviError } from '../common/errors';
import type { Message } from '../common/messages';
import { MappingEngine } from '../mappings/engine';
import { commandForOutput } from '../mappings/output-command';
import { unmatchableAmong } from '../mappings/unmatchable';
import type { Mapping, MappingOutput } from '../setup/views/mappings';
import { goesToDisabledServer, type RecorderServer } from '../setup/views/servers';

export interface PlayedOutput {
  /** The recorder's alias, or `null` for the GeViSoft itself. */
  server: string | null;
  action: ActionLine;
}

/** What a GeViSoft does with its mappings. */
export class MappingPlayer {
  /** Names the mappings that it cannot play. */
  readonly warning: Message | undefined;
  private readonly engine: MappingEngine;

  constructor(
    mappings: readonly Mapping[],
    private readonly servers: readonly RecorderServer[],
    private readonly dialect: Dialect,
  ) {
    this.engine = new MappingEngine(mappings, dialect.catalog);
    this.warning = unmatchableAmong(mappings, dialect.catalog)?.warning;
  }

  /** The outputs that follow from an action, chains included. */
  outputsFor(action: ActionLine): PlayedOutput[] {
    const firings = this.engine.run(action).filter(({ cut }) => cut === undefined);
    return firings.flatMap(({ mapping }) => mapping.outputs.flatMap((output) => this.play(output) ?? []));
  }

  private play(output: MappingOutput): PlayedOutput | undefined {
    const { product, server } = output;
    if (goesToDisabledServer(output, this.servers)) return undefined;
    try {
      return { server, action: commandForOutput(output, { ...this.dialect, product }) };
    } catch (error) {
      // An output that cannot be written is the check's business, and must not stop the others.
      if (error instanceof GeviError) return undefined;
      throw error;
    }
  }
}

import { GeviError } from '../common/errors';
import type { Message } from '../common/messages';
import type { MappingEdit } from '../setup/edits/schema';

export interface Note {
  text: Message;
  /** The ids of the nodes that it is about, if it comes from flows. */
  nodes: string[];
}

export interface Step {
  edit: MappingEdit;
  /** Where it comes from, such as a node or a row. */
  source: Note;
  /** Of the mapping that it makes or changes, where the source decides that. */
  identity?: string;
}

/** What flows, a sheet or a command want of a setup's mappings. */
export class Plan {
  steps: Step[] = [];
  /** What cannot be done. The mappings concerned have no step. */
  readonly problems: Note[] = [];
  readonly warnings: Note[] = [];
  /** It is unclear what is meant, so not even a part is done. */
  isRefused = false;

  add(edit: MappingEdit, text: Message, nodes: string[] = [], identity?: string): void {
    if (!this.isRefused) this.steps.push({ edit, source: { text, nodes }, identity });
  }

  warn(text: Message, nodes: string[] = []): void {
    this.warnings.push({ text, nodes });
  }

  complain(text: Message, nodes: string[] = []): void {
    this.problems.push({ text, nodes });
  }

  refuse(text: Message, nodes: string[] = []): void {
    this.complain(text, nodes);
    this.isRefused = true;
    this.steps = [];
  }

  /** A failure becomes a problem, so that all are told at once. */
  attempt<T>(work: () => T, nodes: string[] = []): T | undefined {
    try {
      return work();
    } catch (error) {
      if (!(error instanceof GeviError)) throw error;
      this.complain(error.problem, error instanceof NodeError ? error.nodes : nodes);
      return undefined;
    }
  }
}

/** A failure that a certain node is to blame for. */
export class NodeError extends GeviError {
  constructor(
    problem: Message,
    readonly nodes: string[],
  ) {
    super('NOT_SUPPORTED', problem);
  }
}

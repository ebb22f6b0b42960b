import type { ActionLine } from '../actions/types';
import type { Dialect } from '../actions/format';
import type { GeviError } from '../common/errors';
import type { Receipt } from '../links/link';
import type { Expectation } from './echoes';
import { footprintOf, type Footprint } from './queue/footprint';
import type { Job, Terms } from './queue/job';

/** A text still names the sender after a deploy or restart. */
export type Sender = object | string;

/** What a command follows from. */
export interface Cause {
  round?: number;
  /** Of an alarm's command: its priority, from 0 for the lowest. */
  rank?: number;
  /** For the audit log. */
  node?: { id: string; name?: string };
  user?: string;
  /** Lets a listener know the echoes of its own commands. */
  sender?: Sender;
}

/** Whoever gave a command. One of `resolve` and `reject` is called, unless the command is withdrawn. */
export interface Caller {
  /** From now on it may have reached the server. */
  goingOut?(): void;
  resolve: (receipt: Receipt) => void;
  reject: (error: GeviError) => void;
}

/** What `Traffic` does at each step of a sending. */
export interface Steps {
  readonly dialect: Dialect;
  goingOut(sending: Sending): void;
  ended(sending: Sending, outcome: Receipt | GeviError): void;
}

/** One sending of a command, from when it is given until its echo. */
export class Sending implements Job {
  /** A copy, since the same prepared command may be under way twice. */
  readonly command: ActionLine;
  readonly footprint: Footprint;
  sentAt = 0;
  /** When its reply or echo last came. */
  takenAt = Infinity;
  state: 'under way' | 'heard' | 'confirmed' | 'unconfirmed' = 'under way';
  /** How many actions of others had been heard when it took effect. */
  foreignActions = 0;
  echo: Expectation<Sending> | undefined;
  report: Expectation<Sending> | undefined;

  constructor(
    private readonly steps: Steps,
    readonly prepared: ActionLine,
    readonly cause: Cause,
    readonly terms: Terms,
    readonly caller: Caller,
  ) {
    this.command = { name: prepared.name, params: prepared.params, args: prepared.args, text: prepared.text };
    this.footprint = footprintOf(prepared, steps.dialect);
  }

  /** That of the actions which it causes. */
  get round(): number {
    return (this.cause.round ?? 0) + 1;
  }

  goingOut(now: number): void {
    this.sentAt = now;
    this.steps.goingOut(this);
  }

  succeeded(receipt: Receipt): void {
    this.steps.ended(this, receipt);
  }

  failed(error: GeviError): void {
    this.steps.ended(this, error);
  }
}

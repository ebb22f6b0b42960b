import { isDeepStrictEqual } from 'node:util';
import type { Selector } from '../src/actions/action-index';
import type { Listener } from '../src/site/traffic';

/** Work of a node that goes on through a deploy, such as a tour. */
export interface Lasting {
  /** It only listens, so it also goes on while the flows are stopped. */
  readonly isPassive?: boolean;
  close(): unknown;
}

/** Hands news to the node: at once, or in its turn after a deploy. */
export type Tell<Receiver> = (news: (receiver: Receiver) => void) => void;

/** One run of a node, from its start to its close. */
export interface Occupant {
  /** Pending until it can take actions. */
  readonly preparing: Promise<void> | undefined;
  /** The backlog has dropped so many entries that it had yet to read. */
  onOverflow(count: number): void;
}

interface Kept {
  key: unknown;
  work: Lasting;
  receiver: unknown;
  /** The run that has asked for it last. */
  wantedBy: Occupant | undefined;
}

/** A node's place at a site. It is kept by the node's id, so it outlasts the node object. */
export class Seat {
  occupant: Occupant | undefined;
  /** The next entry of the backlog that it is to read. There is none while it hears live. */
  cursor: number | undefined;
  listeners: { selector: Selector; listener: Listener }[] = [];
  private kept: Kept | undefined;

  constructor(private readonly postpone: (seat: Seat, news: () => void) => void) {}

  /** Runs `news` now, or once the node has caught up. */
  inTurn(news: () => void): void {
    if (this.cursor === undefined) news();
    else this.postpone(this, news);
  }

  /** The work of the node's last run if its `key` is equal, or else new work. Its news goes to `receiver` from now on. */
  keep<Work extends Lasting, Receiver>(key: unknown, receiver: Receiver, create: (tell: Tell<Receiver>) => Work): Work {
    const wanted = { key, receiver, wantedBy: this.occupant };
    if (this.kept && isDeepStrictEqual(this.kept.key, key)) return Object.assign(this.kept, wanted).work as Work;
    void this.endWork();
    // An id stays with its node type, so news of ended work fits the receiver of the work that follows it.
    const tell: Tell<Receiver> = (news) => this.inTurn(() => news((this.kept ?? wanted).receiver as Receiver));
    const work = create(tell);
    this.kept = { ...wanted, work };
    return work;
  }

  /** Ends work that the present run has not asked for. */
  endUnwantedWork(): void {
    if (this.kept?.wantedBy !== this.occupant) void this.endWork();
  }

  async endWork(sparesPassive = false): Promise<void> {
    const { kept } = this;
    if (!kept || (sparesPassive && kept.work.isPassive)) return;
    this.kept = undefined;
    await Promise.allSettled([(async () => await kept.work.close())()]);
  }
}

import { GeviError } from '../common/errors';
import type { Message } from '../common/messages';
import { BROKER_TEXTS } from './broker-texts';
import type { Kind } from './letter';

const REPORT_EVERY_MS = 60_000;

/** Counts losses of one kind. Both the flow and the broker hear of each, but not of each by itself. */
class Losses {
  /** To the flow. */
  untold = 0;
  private unpublished = 0;
  private toldAt = -Infinity;

  constructor(
    private readonly describe: (params: { count: number }) => Message,
    /** False if it could not. */
    private readonly publish: (error: GeviError, count: number) => boolean,
    private readonly report: (error: GeviError) => void,
  ) {}

  add(): void {
    this.untold++;
    this.unpublished++;
    this.tellIfDue();
  }

  /** Only the flow. */
  tellIfDue(): void {
    if (performance.now() - this.toldAt > REPORT_EVERY_MS) this.tellFlow();
  }

  tell(): void {
    const { unpublished: count } = this;
    if (count > 0 && this.publish(this.errorOf(count), count)) this.unpublished -= count;
    this.tellFlow();
  }

  private tellFlow(): void {
    const { untold } = this;
    if (untold === 0) return;
    [this.untold, this.toldAt] = [0, performance.now()];
    this.report(this.errorOf(untold));
  }

  private errorOf(count: number): GeviError {
    return new GeviError('EVENTS_MISSED', this.describe({ count }));
  }
}

/** Reports lost events, changes of state, pictures and notes, each by their number. */
export class LossReports {
  private readonly byKind: Partial<Record<Kind | 'picture', Losses>>;

  /** `publish` is false if it could not. */
  constructor(publish: (notice: string) => boolean, report: (error: GeviError) => void) {
    const notify = ({ code, message }: GeviError, count: number): boolean =>
      publish(JSON.stringify({ code, message, count }));
    this.byKind = {
      event: new Losses(BROKER_TEXTS.lostEvents, notify, report),
      state: new Losses(BROKER_TEXTS.lostChanges, notify, report),
      picture: new Losses(BROKER_TEXTS.lostPictures, notify, report),
      // A notice of a lost notice could be lost in turn, without end.
      note: new Losses(BROKER_TEXTS.lostNotes, () => true, report),
    };
  }

  get untoldEvents(): number {
    return this.byKind.event?.untold ?? 0;
  }

  add(kind: Kind | 'picture'): void {
    this.byKind[kind]?.add();
  }

  tell(): void {
    for (const losses of Object.values(this.byKind)) losses.tell();
  }

  tellIfDue(): void {
    for (const losses of Object.values(this.byKind)) losses.tellIfDue();
  }
}

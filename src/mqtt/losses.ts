import { GeviError } from '../common/errors';
import { inWords } from '../common/messages';
import { BROKER_TEXTS } from './broker-texts';

const REPORT_EVERY_MS = 60_000;

/** Counts lost events. Both the flow and the broker hear of each, but not of each by itself. */
export class Losses {
  /** To the flow. */
  untold = 0;
  private unpublished = 0;
  private toldAt = -Infinity;

  constructor(
    /** False if it could not. */
    private readonly publish: (notice: string) => boolean,
    private readonly report: (error: GeviError) => void,
  ) {}

  add(count: number): void {
    this.untold += count;
    this.unpublished += count;
    this.tellIfDue();
  }

  tellIfDue(): void {
    if (performance.now() - this.toldAt > REPORT_EVERY_MS) this.tell();
  }

  tell(): void {
    const { untold, unpublished: count } = this;
    if (
      count > 0 &&
      this.publish(
        JSON.stringify({ code: 'EVENTS_MISSED', message: inWords(BROKER_TEXTS.lostEvents({ count })), count }),
      )
    )
      this.unpublished -= count;
    if (untold === 0) return;
    [this.untold, this.toldAt] = [0, performance.now()];
    this.report(new GeviError('EVENTS_MISSED', BROKER_TEXTS.lostEvents({ count: untold })));
  }
}

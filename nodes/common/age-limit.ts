import type { Server } from '../../host/server-node';
import { setting, type Message } from '../../src/common/messages';
import type { Listener } from '../../src/site/traffic';
import { TEXTS } from './texts';

export interface AgeLimit {
  /** In seconds; 0 is none. */
  maxAge: number;
  /** Without a `maxAge`, what is long past after a restart is refused, unless this is set. */
  takesThePast: boolean;
}

/** Passes on the actions that are not too old, and gives `refused` the reason for each other. */
export function withAgeLimit(
  listener: Listener,
  { maxAge, takesThePast }: AgeLimit,
  resumePoint: Server['resumePoint'],
  refused: (reason: Message) => void,
): Listener {
  return (heard) => {
    if (maxAge > 0 && performance.now() - heard.tick > maxAge * 1000)
      refused(TEXTS.tooOld({ seconds: maxAge, action: heard.action.name }));
    else if (maxAge === 0 && !takesThePast && resumePoint.isLongPast(heard.tick))
      refused(TEXTS.longPast({ action: heard.action.name, setting: setting('maxAge') }));
    else listener(heard);
  };
}

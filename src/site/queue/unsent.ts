import { shownText } from '../../actions/masking';
import { GeviError } from '../../common/errors';
import { excerpt } from '../../common/wording';
import type { Link } from '../../links/link';
import { REASONS, TEXTS as LINK_TEXTS } from '../../links/texts';
import { TEXTS } from '../texts';
import type { Job } from './job';

const textOf = ({ command }: Job): string => excerpt(shownText(command));

export function tooLate(job: Job, { isReady, state, problem }: Link): GeviError {
  const whyDown = state === 'connecting' ? REASONS.connecting() : (problem ?? REASONS.down());
  const reason = isReady ? REASONS.congested() : whyDown;
  return new GeviError('LINK_DOWN', LINK_TEXTS.notSent({ command: textOf(job), reason }));
}

export function closedFirst(job: Job): GeviError {
  return new GeviError('LINK_DOWN', LINK_TEXTS.notSent({ command: textOf(job), reason: REASONS.closed() }));
}

export function outdated(job: Job): GeviError {
  return new GeviError('CANCELLED', TEXTS.outdated({ command: textOf(job) }));
}

export function tooMany({ command }: Job): GeviError {
  return new GeviError('LIMIT_EXCEEDED', LINK_TEXTS.tooManyWaiting({ name: excerpt(command.name) }));
}

import { GeviError } from '../common/errors';
import type { Message } from '../common/messages';
import { TEXTS } from './texts';

/** No test has run, since the plan or the flows have mistakes. Each of `problems` names its row. */
export class Unusable extends GeviError {
  constructor(readonly problems: readonly Message[]) {
    const [first = TEXTS.unusable(), ...others] = problems;
    super('BAD_FILE', first.and(others.length > 0 ? TEXTS.moreProblems({ count: others.length }) : undefined));
  }
}

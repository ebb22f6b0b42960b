import { TEXTS } from '../../src/common/texts';
import type { Front, FrontWords } from '../../src/control/commands/front';
import type { NodeHost } from './node-host';

const MSG_WORDS: FrontWords = {
  subject: 'msg.payload',
  notUnderstood: TEXTS.notUnderstood,
  missing: TEXTS.missingField,
};

/** How a node hands its payloads to a command. */
export const frontOf = ({ warnOnce }: NodeHost): Front => ({ words: MSG_WORDS, warn: warnOnce });

// The library advises in terms of a node or the command. A REST client has other means.
import { Message, type Phrase } from '../../common/messages';
import { MASK } from '../../common/secrets';
import { EDIT_TEXTS } from '../../setup/edits/texts';
import { TEXTS as SETUP_TEXTS } from '../../setup/texts';
import { TEXTS as VIDEO_TEXTS } from '../../video/texts';
import { REST_TEXTS } from './texts';

const REPLACEMENTS = new Map([
  [VIDEO_TEXTS.inServerNode.key, REST_TEXTS.withFfmpegOption()],
  [EDIT_TEXTS.changeOrForce.key, REST_TEXTS.changeOrForce()],
  [SETUP_TEXTS.maskWithoutValue.key, REST_TEXTS.maskWithoutValue({ mask: MASK })],
]);

/** Replaces those texts wherever they stand in the message. */
export function inTermsOfRest(message: Message): Message {
  const { key, params, texts } = REPLACEMENTS.get(message.key) ?? message;
  const inPart = (part: Phrase): Phrase => (part instanceof Message ? inTermsOfRest(part) : part);
  const inner = Object.entries(params).map(([name, parts]) => [name, [parts].flat().map(inPart)] as const);
  return new Message(key, Object.fromEntries(inner), texts, message.place, message.more.map(inTermsOfRest));
}

// The library advises in terms of a node or the command. A REST client has other means.
import { Message, type Phrase } from '../../common/messages';
import { TEXTS as VIDEO_TEXTS } from '../../video/texts';
import { REST_TEXTS } from './texts';

const REPLACEMENTS = new Map<string, () => Message>([[VIDEO_TEXTS.inServerNode.key, REST_TEXTS.withFfmpegOption]]);

export function inTermsOfRest({ key, params, texts, place, more }: Message): Message {
  const inPart = (part: Phrase): Phrase => (part instanceof Message ? inTermsOfRest(part) : part);
  const inner = Object.entries(params).map(([name, parts]) => [name, [parts].flat().map(inPart)] as const);
  const text = REPLACEMENTS.get(key)?.() ?? { key, texts };
  return new Message(text.key, Object.fromEntries(inner), text.texts, place, more.map(inTermsOfRest));
}

// Node-RED passes only a status's text, fill and shape to the editor, so its translations travel beside it.
import type { Language } from '../src/common/messages';

/** Followed by the node's id. It is retained while it holds words, and an empty object clears it. */
export const STATUS_TOPIC = 'gevi-status';

export type StatusWords = Record<Language, string>;

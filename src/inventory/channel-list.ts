// The reply of G-Core's Web API to /api/1/Resources/MediaChannels, as a user has saved it. Its shape is observed.
import { z } from 'zod';
import { getOrCreate } from '../common/collections';
import { decodeTextFile, type Encoding } from '../common/encodings';
import { GeviError, within } from '../common/errors';
import { parseJson } from '../common/json';
import { LIMITS, MEGABYTE } from '../common/limits';
import type { Message } from '../common/messages';
import { isRecord } from '../common/records';
import { TEXTS as COMMON } from '../common/texts';
import { numeric, validate } from '../common/validation';
import { quoted, someOf } from '../common/wording';
import { checkRowCount, type ReadTable } from '../files/tables/header';
import { CHANNEL_TEXTS as TEXTS } from './texts';

const id = z
  .int()
  .min(0)
  .max(2 ** 31 - 1);
const channelSchema = z.object({
  globalChannelNumber: numeric(id.optional()),
  mediaChannelID: numeric(id),
  name: z.string().nullish(),
  isTelecontrol: z.boolean().nullish(),
});
type Channel = z.infer<typeof channelSchema>;

/** A CSV's title may start with a bracket too. JSON below a comment counts, so that the error says what is wrong. */
export const isJson = (bytes: Buffer): boolean =>
  /^\s*(?:(?:\/\/|\/\*|```).*\r?\n\s*)?(?:\{\s*["}]|\[\s*[{\]])/.test(decodeTextFile(bytes.subarray(0, 1024)).text);

/** In any letter case, since .NET tools capitalise the keys. */
function fieldOf(value: unknown, name: string): unknown {
  const entries = isRecord(value) ? Object.entries(value) : [];
  return entries.find(([key]) => key.toLowerCase() === name.toLowerCase())?.[1];
}

/** Of one reply, a list of replies, or the bare list of channels. */
function itemsOf(json: unknown): { items: unknown[]; total: number } {
  let total = 0;
  const items = [json].flat().flatMap((part): unknown[] => {
    const page = fieldOf(part, 'pageItems');
    total = Math.max(total, Number(fieldOf(part, 'totalCount')) || 0);
    return Array.isArray(page) ? page : [part];
  });
  checkRowCount(items.length);
  if (!items.some((item) => fieldOf(item, 'mediaChannelID') !== undefined))
    throw new GeviError('BAD_FILE', TEXTS.noChannels());
  return { items, total };
}

function readChannel(item: unknown, at: number): Channel {
  const fields = Object.keys(channelSchema.shape).map((name) => [name, fieldOf(item, name)]);
  return within(COMMON.entry({ entry: at + 1 }), () =>
    validate(channelSchema, Object.fromEntries(fields), 'BAD_FILE', TEXTS.theChannel()),
  );
}

/** As the table that an inventory would have. Each entry counts as a row. */
export function readChannelList(bytes: Buffer, codePage?: Encoding): ReadTable {
  if (bytes.length > LIMITS.catalogBytes)
    throw new GeviError('LIMIT_EXCEEDED', TEXTS.tooLarge({ megabytes: LIMITS.catalogBytes / MEGABYTE }));
  const { text, ...encoding } = decodeTextFile(bytes, codePage);
  const { items, total } = itemsOf(parseJson(text));
  const channels = items.map(readChannel);

  const idsByNumber = new Map<number | undefined, Set<number>>();
  for (const channel of channels)
    getOrCreate(idsByNumber, channel.globalChannelNumber, () => new Set()).add(channel.mediaChannelID);
  const hasOwnNumber = ({ globalChannelNumber: number }: Channel): boolean =>
    number !== undefined && idsByNumber.get(number)?.size === 1;

  const warnings: Message[] = [];
  const count = new Set(channels.map(({ mediaChannelID }) => mediaChannelID)).size;
  if (count < total) warnings.push(TEXTS.onePage({ count, total }));
  const leftOut = channels.filter((channel) => !hasOwnNumber(channel));
  if (leftOut.length > 0) {
    const labels = leftOut.map(({ name, mediaChannelID }) => (name ? quoted(name) : mediaChannelID));
    warnings.push(TEXTS.noOwnNumber({ channels: someOf(labels) }));
  }
  // Pasted, an empty column would clear what the inventory says of PTZ.
  const width = channels.some(({ isTelecontrol }) => typeof isTelecontrol === 'boolean') ? 4 : 3;
  const rows = channels.flatMap((channel, at) => {
    const cells = [channel.globalChannelNumber, channel.name, channel.mediaChannelID, channel.isTelecontrol];
    return hasOwnNumber(channel)
      ? { line: at + 1, cells: cells.slice(0, width).map((cell) => String(cell ?? '')) }
      : [];
  });
  return {
    header: { line: 0, cells: ['number', 'name', 'channel', 'ptz'].slice(0, width) },
    rows,
    ...encoding,
    warnings,
  };
}

import { encodeText, firstUnfit, type Encoding } from '../../common/encodings';
import { MASK } from '../../common/secrets';
import { isSecret } from '../secrets';
import type { Entry, Folder, Leaf, SetFile } from '../tree';

export const FORMAT = 'geviflow-set';
export const VERSION = 1;

interface Options {
  encoding: Encoding;
  redact: boolean;
}

/** Bytes are spelled out only where the text in the file's encoding would give others. */
function hexIfNeeded(text: string, raw: Buffer | undefined, encoding: Encoding): string | undefined {
  const isImplied = !raw || (firstUnfit(text, encoding) === undefined && encodeText(text, encoding).equals(raw));
  return isImplied ? undefined : raw.toString('hex');
}

function valueFields(leaf: Leaf, { encoding, redact }: Options): object {
  const { type, value } = leaf;
  if (redact && isSecret(leaf)) return { type: 'string', value: MASK };
  if (type === 'opaque') return { type, value, typeCode: leaf.typeCode, width: leaf.width };
  // Its bytes mark a real value that happens to look like the mask.
  if (value === MASK) return { type, value, raw: Buffer.from(MASK).toString('hex') };
  return {
    type,
    value,
    raw: type === 'bool' ? leaf.raw?.toString('hex') : hexIfNeeded(String(value), leaf.raw, encoding),
  };
}

function openObject(fields: object): string {
  const pairs = Object.entries(fields).filter(([, value]) => value !== undefined);
  return `{ ${pairs.map(([key, value]) => `"${key}": ${JSON.stringify(value)}`).join(', ')}`;
}

function nameFields({ name, rawName }: Entry, { encoding }: Options): object {
  return { name, rawName: hexIfNeeded(name, rawName, encoding) };
}

function* entryLines({ children }: Folder, indent: string, options: Options): Generator<string> {
  for (const [index, child] of children.entries()) {
    const comma = index < children.length - 1 ? ',' : '';
    if (child.type !== 'folder') {
      yield `${indent}${openObject({ ...nameFields(child, options), ...valueFields(child, options) })} }${comma}`;
      continue;
    }
    yield `${indent}${openObject(nameFields(child, options))}, "entries": [`;
    yield* entryLines(child, `${indent}  `, options);
    yield `${indent}] }${comma}`;
  }
}

/** The lossless JSON form, line by line, with one value on each. */
export function* losslessLines({ root, encoding, padding }: SetFile<unknown>, redact: boolean): Generator<string> {
  yield '{';
  yield `  "format": "${FORMAT}",`;
  yield `  "version": ${VERSION},`;
  yield `  "encoding": "${encoding}",`;
  yield `  "padding": ${openObject(padding)} },`;
  yield '  "entries": [';
  yield* entryLines(root, '    ', { encoding, redact });
  yield '  ]';
  yield '}';
}

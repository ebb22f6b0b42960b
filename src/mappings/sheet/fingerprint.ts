import { shortHash } from '../../common/hash';
import { captionKey } from './text-guard';

/** Where a row came from. It finds the mapping after numbers have shifted, and shows whether either side has changed. */
export interface Fingerprint {
  /** The start of the setup's revision. */
  revision: string;
  id: number;
  /** 0 for a mapping without outputs. */
  step: number;
  key: string;
  /** Of the row as it was written. */
  content: string;
}

export interface RowContent {
  caption: string;
  input: string;
  server: string;
  output: string;
  outputCaption: string;
}

export const shortRevision = (revision: string): string => revision.slice(0, 8);

export function contentHash({ caption, input, server, output, outputCaption }: RowContent, step: number): string {
  return shortHash(JSON.stringify([[caption, input, server, output, outputCaption].map(captionKey), step])).slice(0, 8);
}

/** It starts with a letter, so that no spreadsheet takes it for a number. */
export function writeFingerprint({ revision, id, step, key, content }: Fingerprint): string {
  return ['m', id, step, key, revision, content].join('_');
}

export function readFingerprint(cell: string): Fingerprint | undefined {
  const match = /^m_(\d+)_(\d+)_([\da-f]{16}(?:-\d+)?)_([\da-f]{8})_([\da-f]{8})$/.exec(cell.toLowerCase());
  if (!match) return undefined;
  const [, id, step, key = '', revision = '', content = ''] = match;
  return { id: Number(id), step: Number(step), key, revision, content };
}

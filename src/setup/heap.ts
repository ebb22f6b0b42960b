import { getHeapStatistics } from 'node:v8';
import { GeviError } from '../common/errors';
import { MEGABYTE } from '../common/limits';
import { TEXTS } from './texts';

/** Far more than any real setup needs, so that those are never refused. */
const ALWAYS_AFFORDABLE = 10 * MEGABYTE;
/** Counts towards the heap's limit, but holds nothing that lasts. */
const YOUNG_GENERATION = 48 * MEGABYTE;

/** Running out of heap cannot be caught, and would end Node-RED. */
export function fitsHeap(bytes: number): boolean {
  if (bytes < ALWAYS_AFFORDABLE) return true;
  const { heap_size_limit: limit, used_heap_size: used } = getHeapStatistics();
  return bytes < (limit - YOUNG_GENERATION - used) * 0.8;
}

/** A mapping, output, server or user as a view lists it, with its masked copy. */
export const HEAP_PER_ITEM = 1000;

/** Call it before building something from a setup that takes about so many bytes. */
export function checkHeap(bytes: number): void {
  if (!fitsHeap(bytes)) throw new GeviError('LIMIT_EXCEEDED', TEXTS.tooLargeForHeap({ problem: TEXTS.outOfHeap() }));
}

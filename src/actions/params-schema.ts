import { z } from 'zod';
import { issue } from '../common/issues';
import { LIMITS } from '../common/limits';
import { isRecord } from '../common/records';
import { TEXTS } from './texts';
import type { Params, Value } from './types';

function isValue(value: unknown, level: number): value is Value {
  if (value === null || typeof value === 'string' || typeof value === 'boolean' || Number.isFinite(value)) return true;
  return (
    isRecord(value) && level <= LIMITS.groupLevels && Object.values(value).every((member) => isValue(member, level + 1))
  );
}

// Not z.record, which drops a parameter named __proto__.
export const paramsSchema = z.custom<Params>(
  (params) => isRecord(params) && isValue(params, 0),
  issue(TEXTS.expectedParams()),
);

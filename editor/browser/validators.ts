import { isDoubtful, readAmount, type TimeUnit } from '../../src/common/amounts';
import { snapshotUrlProblem } from '../../src/inventory/snapshots';
import { brokerUrl, isTopicPrefix } from '../../src/mqtt/broker-url';
import { asText } from './dom';
import { t } from './red';

const ENVIRONMENT_VARIABLE = /^\$\{[^}]+\}$/;

/** Gives what is wrong with a value, as a clause to follow its label. */
type Check = (value: unknown) => string | undefined;

/** Empty takes the default, and `${NAME}` is known only at run time. */
function optional(check: (text: string) => string | undefined): Check {
  return (value) => {
    const text = asText(value).trim();
    return text === '' || ENVIRONMENT_VARIABLE.test(text) ? undefined : check(text);
  };
}

function amount(least: number, most: number, expected: string, unit?: TimeUnit): Check {
  return optional((text) => {
    if (isDoubtful(text)) return t('invalid.doubtful');
    const number = readAmount(text, unit);
    if (number === undefined) return t(`invalid.${expected}`);
    if (number < least) return t('invalid.atLeast', { number: least });
    return number > most ? t('invalid.atMost', { number: most }) : undefined;
  });
}

export const numberBetween = (least: number, most: number): Check => amount(least, most, 'number');
export const timeBetween = (least: number, most: number, unit: 'ms' | 's' | 'd'): Check =>
  amount(least, most, unit, unit);

export const validSeconds = timeBetween(0, 604_800, 's');
export const validMilliseconds = timeBetween(1, 3_600_000, 'ms');

const accepting = (expected: string, accepts: (text: string) => boolean): Check =>
  optional((text) => (accepts(text) ? undefined : t(`invalid.${expected}`)));

export const validHost = accepting(
  'host',
  (text) => /^[\p{L}\p{N}_.-]+$/u.test(text) || /^\[?[\da-f]*:[\da-f.]*:[\w:.%]*\]?$/i.test(text),
);
export const validPort = accepting('port', (text) => /^\d+$/.test(text) && Number(text) >= 1 && Number(text) <= 65535);
export const validSnapshotUrl = accepting('snapshotUrl', (text) => snapshotUrlProblem(text) === undefined);
export const validBrokerUrl = accepting('brokerUrl', (text) => brokerUrl(text) !== undefined);
export const validTopicPrefix = accepting('prefix', isTopicPrefix);

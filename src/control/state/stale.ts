// A record may be older than the truth: Node-RED was down for long, or the record has come from a backup.
import type { Message } from '../../common/messages';
import { quoted, someOf } from '../../common/wording';
import { OUTPUT_ON } from '../alarms/alarm-outputs';
import { compareClaims, staleRank, winnerKey } from '../alarms/claims';
import { mayStartLater, outdated } from '../alarms/machine/alarm-state';
import { monitorSubject, type HeldMonitor } from '../alarms/monitor-arbiter';
import { msSince, type ServerRecord } from './record';
import { STALE } from './texts';

/** A time server corrects a clock by less. */
const CLOCK_SLACK_MS = 60_000;

export function ageInWords(ms: number): Message {
  const seconds = Math.round(ms / 1000);
  if (seconds < 120) return STALE.seconds({ count: seconds });
  if (seconds < 2 * 3600) return STALE.minutes({ count: Math.round(seconds / 60) });
  if (seconds < 48 * 3600) return STALE.hours({ count: Math.round(seconds / 3600) });
  return STALE.days({ count: Math.round(seconds / 86_400) });
}

/** Says why the record is stale, with its age, or nothing if it is fresh. `doubt` is what its store knows against it. */
export function whyStale(
  { address, saved }: Pick<ServerRecord, 'address' | 'saved'>,
  staleAfter: number,
  doubt?: Message,
): Message | undefined {
  const ms = msSince(saved);
  const age = ageInWords(Math.abs(ms));
  if (ms < -CLOCK_SLACK_MS) return STALE.fromTheFuture({ address, age });
  if (ms > staleAfter * 1000) return STALE.tooOld({ address, age, limit: ageInWords(staleAfter * 1000) });
  return doubt && STALE.inDoubt({ address, age, doubt });
}

/** An alarm that was stale before may win now, which is no reason to switch. */
function withStaleClaims(held: HeldMonitor): HeldMonitor {
  const claims = held.claims.map((claim) => ({ ...claim, rank: staleRank(claim.rank) })).sort(compareClaims);
  return { ...held, claims, shownFor: winnerKey(claims) ?? held.shownFor, isInDoubt: false };
}

/** What else a user must know of a record that is stale. */
export function lossesIn({ areas, alarms }: ServerRecord): Message[] {
  const lists = {
    areas: areas.flatMap(({ name, machine }) => ('armedAt' in machine ? [] : name)),
    bypasses: alarms.flatMap(({ outline, bypass }) => (bypass ? outline.name : [])),
    waiting: alarms.flatMap(({ outline, machine }) => (mayStartLater(machine) ? outline.name : [])),
  };
  return (['areas', 'bypasses', 'waiting'] as const).flatMap((kind) =>
    lists[kind].length > 0 ? STALE[kind]({ names: someOf(lists[kind].map(quoted)) }) : [],
  );
}

/** The record without the alarms' starts. Its undos stay. */
export function asStale(record: ServerRecord): ServerRecord {
  const { alarms, monitors, recordings, owed } = record;
  const claimed = new Set(
    monitors.flatMap(({ monitor, claims }) => (claims.length > 0 ? monitorSubject(monitor) : [])),
  );
  return {
    ...record,
    alarms: alarms.map((alarm) => ({ ...alarm, machine: outdated(alarm.machine) })),
    monitors: monitors.map(withStaleClaims),
    domes: [],
    outputs: record.outputs?.map((each) => ({
      ...each,
      alarms: [],
      staleAlarms: [...each.alarms, ...each.staleAlarms],
    })),
    recordings: { running: recordings.running.map((recording) => ({ ...recording, isStale: true })) },
    owed: owed.filter(
      ({ subject, guarantee, sender }) =>
        guarantee === 'until-delivered' && sender !== OUTPUT_ON && !claimed.has(subject),
    ),
  };
}

// The format of a journal: one of these per line, in a file per month of UTC.
import { z } from 'zod';
import { PRIORITIES } from '../alarms/state';
import { AREA_STATES } from '../alarms/transitions';

const JOURNAL_VERSION = 1;

/** A running journal writes a line at least this often. The last one tells when Node-RED crashed. */
export const ALIVE_MS = 5 * 60_000;
/** Nobody observed a longer time between two lines: the machine slept, its clock jumped, or lines are missing. */
export const LONGEST_SILENCE_MS = ALIVE_MS + 60_000;
export const DAY_MS = 24 * 3600_000;

const instant = z.string().refine((text) => text.endsWith('Z') && !Number.isNaN(Date.parse(text)));
const author = { by: z.string().optional(), reason: z.string().optional() };
/** An alarm that is one of many in its node has that node's name too. */
const identity = { id: z.string(), name: z.string(), nodeName: z.string().optional(), area: z.string().optional() };
const bypass = { ...identity, since: instant, until: instant, ...author };

const entry = <const Kind extends string, Shape extends z.ZodRawShape>(
  kind: Kind,
  shape: Shape,
): z.ZodObject<{ time: typeof instant; kind: z.ZodLiteral<Kind> } & Shape> =>
  z.object({ time: instant, kind: z.literal(kind), ...shape });

const lineSchema = z.discriminatedUnion('kind', [
  entry('alarm', {
    change: z.enum(['started', 'retriggered', 'reopened', 'acknowledged', 'remarked', 'escalated', 'stopped']),
    ...identity,
    startedAt: instant,
    priority: z.enum(PRIORITIES),
    /** Of a stale record, so the alarm may have been over long before this entry. */
    stale: z.boolean().optional(),
    cameras: z.array(z.union([z.number(), z.string()])).optional(),
    ...author,
  }),
  entry('area', { change: z.enum(AREA_STATES), name: z.string(), until: instant.optional(), ...author }),
  entry('bypass', { change: z.enum(['bypassed', 'unbypassed']), ...bypass }),
  entry('fault', { change: z.enum(['faulty', 'steady', 'dropped']), ...identity }),
  entry('camera', {
    change: z.enum(['online', 'offline', 'unknown']),
    camera: z.number(),
    name: z.string().optional(),
  }),
  entry('link', {
    change: z.enum(['connected', 'disconnected', 'closed', 'gap', 'takeover', 'standby_lost', 'standby_back']),
    /** The cameras whose state is unknown from now on. */
    cameras: z.array(z.number()).optional(),
  }),
  entry('recorder', { change: z.enum(['lost', 'back']), name: z.string() }),
  entry('system', {
    /** `crashed` is a start that no stop came before. `resumed` ends a silence, and `lost` a time that was not written. */
    change: z.enum(['started', 'crashed', 'stopped', 'resumed', 'lost', 'flows_stopped', 'flows_started']),
    /** The last sign of life before this entry. */
    since: instant.optional(),
    count: z.number().optional(),
    host: z.string().optional(),
  }),
  entry('alive', {}),
  // All that stands, once a day and after each break, so that a month's file can be read alone.
  entry('state', {
    server: z.string(),
    link: z.enum(['connected', 'disconnected', 'closed']),
    cameras: z.array(z.object({ camera: z.number(), name: z.string().optional(), online: z.boolean().optional() })),
    bypasses: z.array(z.object(bypass)),
    /** The `startedAt` of each running alarm, in ms. */
    running: z.array(z.number()),
    lostRecorders: z.array(z.string()).optional(),
  }),
]);

export type JournalLine = z.infer<typeof lineSchema>;
export type LineOf<Kind extends JournalLine['kind']> = Extract<JournalLine, { kind: Kind }>;
/** A change, as opposed to the journal's own bookkeeping. */
export type JournalEntry = Exclude<JournalLine, { kind: 'alive' | 'state' }>;
export type Untimed<Line> = Line extends unknown ? Omit<Line, 'time'> : never;

export const ENTRY_KINDS = ['alarm', 'area', 'bypass', 'fault', 'camera', 'link', 'recorder', 'system'] as const;

export const isEntry = (line: JournalLine): line is JournalEntry => line.kind !== 'alive' && line.kind !== 'state';
/** Two nodes may watch one door, such as for intrusion and for being held open. */
export const labelOf = ({ name, nodeName }: { name: string; nodeName?: string }): string =>
  nodeName ? `${name} (${nodeName})` : name;
export const iso = (time: number): string => new Date(time).toISOString();
export const writeLine = (line: JournalLine): string => `${JSON.stringify({ v: JOURNAL_VERSION, ...line })}\n`;

/** Why a line cannot be read. `newer` is one of a later format. */
export type Unreadable = 'damaged' | 'newer';

/** The line before one may have been torn by a crash. */
export const isStart = (line: JournalLine | Unreadable): boolean =>
  typeof line !== 'string' && line.kind === 'system' && (line.change === 'started' || line.change === 'crashed');

export function readLine(text: string): JournalLine | Unreadable {
  try {
    const json = JSON.parse(text) as { v?: unknown };
    if (json.v !== JOURNAL_VERSION) return typeof json.v === 'number' && json.v > JOURNAL_VERSION ? 'newer' : 'damaged';
    return lineSchema.safeParse(json).data ?? 'damaged';
  } catch {
    return 'damaged';
  }
}

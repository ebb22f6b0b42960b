import { paramReader } from '../actions/compare';
import type { Dialect } from '../actions/format';
import { shownText } from '../actions/masking';
import { DEVICE_KINDS, devicesOfKind } from '../actions/device-kinds';
import type { ActionLine } from '../actions/types';
import { asGeviError } from '../common/errors';
import { inWords } from '../common/messages';
import { Ring } from '../common/collections';
import { excerpt, someOf } from '../common/wording';
import type { Edit } from '../setup/edits/schema';
import type { JsonLinesFile } from '../files/json-lines-file';
import { PartlyApplied, type EditResult } from '../stores/setup-store';
import type { Cause } from './traffic';

const RECORDS_KEPT = 1000;
const LONGEST_DETAIL = 1000;

export interface AuditRecord {
  /** ISO 8601. */
  time: string;
  /** The id of the node that did it. */
  node: string | null;
  nodeName: string | null;
  user: string | null;
  action: string;
  /** The devices of a command, or else the server or file. */
  target: string;
  /** `confirmed`, `unconfirmed`, `written`, `unchanged`, `dry run`, or the code of the error. */
  outcome: string;
  /** The command, or the paths that changed. Never a secret. */
  detail: string;
}

type Facts = Pick<AuditRecord, 'action' | 'target' | 'detail'>;

function targetOf(command: ActionLine, dialect: Dialect): string {
  const read = paramReader(command, dialect);
  return excerpt(
    DEVICE_KINDS.flatMap((kind) => devicesOfKind(read, kind).map((value) => `${kind} ${JSON.stringify(value)}`)).join(
      ', ',
    ),
  );
}

const audited = new WeakSet<object>();

/** So that a failure gets one record, however many layers it passes. */
export function markAudited(error: unknown): void {
  if (error instanceof Error) audited.add(error);
}

export const isAudited = (error: unknown): boolean => error instanceof Error && audited.has(error);

/** Who sent or wrote what, and how it ended. */
export class AuditLog {
  /** A record is made when it is read, since most never are. */
  private readonly recent = new Ring<{ tick: number; make: () => AuditRecord }>(RECORDS_KEPT);

  constructor(private file?: JsonLinesFile) {}

  /** Oldest first, together with the records of `others`. */
  list(...others: AuditLog[]): AuditRecord[] {
    return [this, ...others]
      .flatMap(({ recent }) => recent.list())
      .sort((a, b) => a.tick - b.tick)
      .map(({ make }) => make());
  }

  command(command: ActionLine, dialect: Dialect, server: string, cause: Cause, outcome: string): void {
    this.add(cause, outcome, () => ({
      action: excerpt(command.name),
      target: targetOf(command, dialect) || server,
      detail: shownText(command),
    }));
  }

  /** Runs a write of the configuration, and records it however it ends. */
  async write(
    edits: Edit[],
    target: string,
    cause: Cause,
    dryRun: boolean,
    work: () => Promise<EditResult>,
  ): Promise<EditResult> {
    const action = [...new Set(edits.map(({ op }) => op))].join(', ');
    try {
      const result = await work();
      const detail = inWords(someOf(result.changes.map(({ op, path }) => `${op} ${path}`)));
      this.add(cause, dryRun ? 'dry run' : detail === '' ? 'unchanged' : 'written', () => ({ action, target, detail }));
      return result;
    } catch (error) {
      const { code, message } = asGeviError(error);
      // Only a live server can be left half-changed, and then the message lists what stays.
      this.add(cause, code, () => ({ action, target, detail: error instanceof PartlyApplied ? message : '' }));
      markAudited(error);
      throw error;
    }
  }

  note(facts: Facts, cause: Cause, outcome: string): void {
    this.add(cause, outcome, () => facts);
  }

  /** For a site that is given another audit file, or none. */
  continueIn(file: JsonLinesFile | undefined): void {
    void this.close();
    this.file = file;
  }

  close(): Promise<void> {
    return this.file?.flush() ?? Promise.resolve();
  }

  private add({ node, user }: Cause, outcome: string, facts: () => Facts): void {
    const time = Date.now();
    const make = (): AuditRecord => {
      const { action, target, detail } = facts();
      const who = { node: node?.id ?? null, nodeName: node?.name || null, user: user ?? null };
      return {
        time: new Date(time).toISOString(),
        ...who,
        action,
        target,
        outcome,
        detail: excerpt(detail, LONGEST_DETAIL),
      };
    };
    this.recent.add({ tick: performance.now(), make });
    this.file?.append(make());
  }
}

/** For writes to files and Buffers that belong to no server. */
export const serverlessAudit = new AuditLog();

import { stat } from 'node:fs/promises';
import { z } from 'zod';
import { paramReader } from '../../src/actions/compare';
import type { Dialect } from '../../src/actions/format';
import type { Params } from '../../src/actions/types';
import { GeviError, within } from '../../src/common/errors';
import { shortHash } from '../../src/common/hash';
import { LIMITS } from '../../src/common/limits';
import { field, flag, listOf } from '../../src/common/validation';
import { refuseUnsetVariable } from '../../src/common/variables';
import { pathSchema, readLimited, readLimitedSync } from '../../src/files/read-file';
import { Poller, signatureOf } from '../../src/files/polling';
import { readWatchlist, type WatchlistFile } from '../../src/inventory/read-watchlist';
import { Watchlist } from '../../src/inventory/watchlist';
import type { Heard } from '../../src/site/traffic';
import type { NodeHost } from '../common/node-host';
import { findPath } from '../../host/folder';
import { issue } from '../../src/common/issues';
import { inWords } from '../../src/common/messages';
import { EVENT_STATUS, TEXTS } from './texts';

const POLL_MS = 1000;

export const platesSchema = z.object({
  plates: z.preprocess(
    (value) => (typeof value === 'string' ? value.replace(/[;\r\n]/g, ',') : value),
    listOf(z.union([z.string(), z.number().transform(String)], issue(TEXTS.expectedPlate()))),
  ),
  platesFile: field(pathSchema.optional()),
  platesOnly: flag(false),
});

type Settings = z.infer<typeof platesSchema>;

const listsPlates = ({ plates, platesFile }: Settings): boolean => plates.length > 0 || platesFile !== undefined;

export function refuseEmptyList(settings: Settings): void {
  if (settings.platesOnly && !listsPlates(settings)) throw new GeviError('BAD_SETTINGS', TEXTS.noPlateListed());
}

/** Why the plates can never match, if the node's types keep them out. */
export function typesProblem(settings: Settings & { types: string[] }): GeviError | undefined {
  const isKeptOut = listsPlates(settings) && settings.types.length > 0 && !settings.types.includes('license_plate');
  return isKeptOut ? new GeviError('BAD_SETTINGS', TEXTS.platesWithoutType()) : undefined;
}

/** An event node's watchlist: the plates in its settings, and those of a file that it follows. */
export class PlateCheck {
  readonly isInUse: boolean;
  readonly platesOnly: boolean;
  private readonly listed: Watchlist;
  /** `undefined` while the file cannot be read. */
  private inFile: Watchlist | undefined;

  constructor(private readonly host: NodeHost) {
    const settings = host.settings(platesSchema);
    const { plates, platesFile, platesOnly } = settings;
    refuseUnsetVariable(plates, TEXTS.platesSubject());
    this.isInUse = listsPlates(settings);
    this.platesOnly = platesOnly;
    this.listed = new Watchlist(plates.map((plate) => ({ plate })));
    refuseEmptyList(settings);
    if (platesFile === undefined) this.inFile = new Watchlist([]);
    else this.follow(findPath(host.RED, platesFile));
  }

  /** For the event's `data`. The match is `null` where the answer is in a file, or a row, that cannot be read. */
  verdictOn({ action, time }: Heard, dialect: Dialect): Params {
    const plate = paramReader(action, dialect)('PlateNo');
    const text = typeof plate === 'string' || typeof plate === 'number' ? String(plate) : '';
    const standing = this.listed.standingOf(text, time) ?? this.inFile?.standingOf(text, time);
    if (standing === undefined) return { watchlistMatch: this.inFile ? false : null };
    if (standing === 'valid') return { watchlistMatch: true };
    return { watchlistMatch: standing === 'unclear' ? null : false, permit: standing };
  }

  private follow(path: string): void {
    const { host } = this;
    const codePage = host.findServer().site.settings.inventoryEncoding;
    const snapshotOf = (bytes: Buffer): WatchlistFile & { revision: string } => ({
      ...within(path, () => readWatchlist(bytes, codePage)),
      revision: shortHash(bytes),
    });
    let hasFailed = false;
    const poller = new Poller(
      {
        readNow: () => snapshotOf(readLimitedSync(path, LIMITS.csvBytes)),
        read: async () => snapshotOf(await readLimited(path, LIMITS.csvBytes)),
        signature: () => stat(path).then(signatureOf, () => 'missing'),
      },
      {
        changed: ({ permits, warnings, problem }) => {
          this.inFile = new Watchlist(permits);
          for (const warning of warnings) host.node.warn(inWords(warning.at(path)));
          if (problem) host.reportMistake(EVENT_STATUS.unclearPermits(), new GeviError('BAD_FILE', problem.at(path)));
          else if (hasFailed) host.status.clearMistake();
          hasFailed = problem !== undefined;
        },
        failed: (error) => {
          // A plate that has been struck off must not go on opening the barrier.
          this.inFile = undefined;
          hasFailed = true;
          host.reportMistake(EVENT_STATUS.noPlatesFile(), error);
        },
      },
      POLL_MS,
    );
    host.onClose(() => poller.stop());
  }
}

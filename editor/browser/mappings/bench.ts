import type { Worded } from '../../../src/common/messages';
import type { HistoryState } from '../../api/history-types';
import { bytesOf, download } from './files';
import { ask, type Answer } from './history-api';

/** The history of one GeViSoft, as the panel shows it. Another server gets another bench. */
export interface Bench {
  /** The id of the server node. */
  readonly server: string;
  readonly state: Worded<HistoryState> | undefined;
  /** The newest revision. */
  readonly newest: Answer<'view'> | undefined;
  /** Reads the history again, and shows it. */
  refresh(): Promise<void>;
  /** Runs one tool at a time, so that a double click counts once, and shows what it throws. */
  perform(work: () => unknown): Promise<void>;
}

export async function downloadRevision(server: string, revision: number): Promise<void> {
  const { file, name } = await ask(server, 'download', { revision });
  download(bytesOf(file), name);
}

export async function markOnServer(bench: Bench, revision: number): Promise<void> {
  await ask(bench.server, 'mark', { revision });
  await bench.refresh();
}

import { appendFile } from 'node:fs/promises';
import { GeviError } from '../common/errors';
import { MEGABYTE } from '../common/limits';
import { fileError } from './file-error';
import { TEXTS } from './texts';

const LARGEST_BACKLOG = 8 * MEGABYTE;

/** Appends one JSON object per line. The file is opened for each batch, so it can be rotated at any time. */
export class JsonLinesFile {
  private backlog = '';
  private lost = 0;
  private isFailing = false;
  private hasLost = false;
  private writing: Promise<void> | undefined;

  constructor(
    private readonly path: string,
    /** Called once when writes begin to fail. */
    private readonly failed: (error: GeviError) => void,
    /** The line that stands for records that were lost. */
    private readonly gap = (lost: number): object => ({ action: 'audit', outcome: `${lost} records lost` }),
  ) {}

  get isWhole(): boolean {
    return this.backlog === '' && !this.hasLost;
  }

  append(record: object): void {
    if (this.backlog.length < LARGEST_BACKLOG) this.backlog += `${JSON.stringify(record)}\n`;
    else if (this.lost++ === 0) this.failed(new GeviError('FILE_ERROR', TEXTS.recordsLost({ path: this.path })));
    this.hasLost ||= this.lost > 0;
    this.writing ??= this.drain();
  }

  async flush(): Promise<void> {
    if (this.backlog !== '') this.writing ??= this.drain();
    await this.writing;
  }

  /** What cannot be written stays in the backlog and is tried again with the next record. */
  private async drain(): Promise<void> {
    try {
      do {
        const { backlog, lost } = this;
        const gap = lost > 0 ? `${JSON.stringify({ time: new Date().toISOString(), ...this.gap(lost) })}\n` : '';
        await appendFile(this.path, backlog + gap, { mode: 0o600 });
        this.backlog = this.backlog.slice(backlog.length);
        this.lost -= lost;
        this.isFailing = false;
      } while (this.backlog !== '');
    } catch (error) {
      if (!this.isFailing) this.failed(fileError(error, 'append to', this.path));
      this.isFailing = true;
    }
    this.writing = undefined;
  }
}

import { realpath } from 'node:fs/promises';
import { fileError } from '../../files/file-error';
import { salvage } from '../../files/salvage';
import { EXIT, plain, UsageError, type Command } from '../command';
import { tell, warn } from '../output';
import { TEXTS } from '../texts';

const existing = (folder: string): Promise<string> =>
  realpath(folder).catch((error: unknown) => Promise.reject(fileError(error, 'read', folder)));

const salvageCommand: Command = {
  name: 'salvage',
  args: [plain('OLD'), plain('RESTORED')],
  summary: 'Add the newer journals, histories and records of an old user folder to a restored one',
  options: {},
  async run([old = '', restored = '']) {
    const [from, to] = [await existing(old), await existing(restored)];
    if (from === to) throw new UsageError(TEXTS.sameFolder());
    const { warnings, ...counts } = await salvage(from, to);
    warn(warnings);
    tell(TEXTS.salvaged(counts));
    return warnings.length > 0 ? EXIT.finding : EXIT.ok;
  },
};

export const commands = [salvageCommand];

import { once } from 'node:events';
import { open } from 'node:fs/promises';
import { z } from 'zod';
import { recordedDetail, recordedText } from '../../actions/masking';
import { GAP_NOTE, SKIP_NOTE, type RecordedLine } from '../../actions/recorded-line';
import { GeviError } from '../../common/errors';
import { inWords } from '../../common/messages';
import { numeric } from '../../common/validation';
import { plural } from '../../common/wording';
import { fileError } from '../../files/file-error';
import { JsonLinesFile } from '../../files/json-lines-file';
import { EXIT, outputFile, plain, readOptions, textOption, untilStopped, type Command } from '../command';
import { STANDARD_STREAM } from '../files';
import { outputClosed, printJsonLine, tell } from '../output';
import { onlyFor, SERVER_OPTIONS, siteAt } from '../server-options';
import { TEXTS } from '../texts';

/** It goes on in a recording that is there, on a line of its own, and touches no other file. */
async function prepareFile(path: string): Promise<void> {
  try {
    const file = await open(path, 'a+', 0o600);
    try {
      const { size } = await file.stat();
      const textAt = async (position: number): Promise<string> =>
        (await file.read(Buffer.alloc(8), 0, 8, position)).buffer.toString();
      if (size > 0 && (await textAt(0)) !== '{"time":') throw new GeviError('FILE_ERROR', TEXTS.noRecording({ path }));
      if (size > 0 && !(await textAt(size - 1)).startsWith('\n')) await file.write('\n');
    } finally {
      await file.close();
    }
  } catch (error) {
    throw fileError(error, 'write', path);
  }
}

const record: Command = {
  name: 'record',
  args: [plain('HOST:PORT')],
  summary: "Write a server's actions into a file until Ctrl+C; it sends nothing",
  options: {
    output: {
      value: outputFile('JSONL'),
      short: 'o',
      required: true,
      help: 'the recording; one that is there is continued',
    },
    seconds: { value: plain('N'), help: 'stop after this time' },
    ...SERVER_OPTIONS,
    encoding: {
      value: plain('NAME'),
      unused: onlyFor('telnet'),
      help: 'of lines that are not UTF-8 (default windows-1252)',
    },
  },
  async run([address = ''], options) {
    const { seconds } = readOptions({ seconds: numeric(z.number().positive().max(2_000_000).optional()) }, options);
    const { site } = siteAt(address, options);
    const { link, traffic } = site;
    const path = textOption(options, 'output') ?? '';
    if (path !== STANDARD_STREAM) await prepareFile(path);
    const onFailure = ({ message }: GeviError): void => tell(message);
    const file =
      path === STANDARD_STREAM ? undefined : new JsonLinesFile(path, onFailure, () => ({ text: '', note: GAP_NOTE }));
    const write = (line: Omit<RecordedLine, 'time'>, at = Date.now()): void => {
      const whole = { time: new Date(at).toISOString(), ...line };
      if (file) file.append(whole);
      else printJsonLine(whole);
    };
    traffic.subscribe({ action: '', filters: [] }, ({ action, time }) =>
      write({ text: recordedText(action, traffic.dialect) }, time),
    );
    link.on('gap', () => write({ text: '', note: GAP_NOTE }));
    link.on('skipped', (what) => write({ text: '', note: SKIP_NOTE, detail: recordedDetail(inWords(what)) }));
    let last = link.state;
    link.on('state', (state) => {
      if (state === 'connected') write({ text: '', note: 'connected', product: site.settings.product });
      if (state === 'disconnected' && last === 'connected') write({ text: '', note: GAP_NOTE });
      if (state !== last && state.endsWith('connected'))
        tell(`${new Date().toISOString()} ${state}${link.problem ? `: ${inWords(link.problem)}` : ''}.`);
      last = state;
    });
    const stops = [untilStopped(), once(outputClosed, 'abort')];
    let timer: NodeJS.Timeout | undefined;
    if (seconds !== undefined)
      stops.push(new Promise<void>((resolve) => (timer = setTimeout(resolve, seconds * 1000))));
    link.open();
    await Promise.race(stops);
    clearTimeout(timer);
    await site.close();
    await file?.flush();
    const { received, skipped, connects } = link.counters;
    tell(`${plural(received, 'action')} heard, ${plural(skipped, 'other line')} skipped.`);
    if (connects === 0) tell('The server was never reached.');
    else if (received === 0)
      tell('If the site was not quiet, its lines may end in another way. "gevi doctor" finds the --terminator.');
    if (file?.isWhole === false) tell(`Not all of them are in ${path}.`);
    return received === 0 || file?.isWhole === false ? EXIT.finding : EXIT.ok;
  },
};

export const commands = [record];

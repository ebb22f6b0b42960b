import { createInterface } from 'node:readline/promises';
import { Writable } from 'node:stream';
import { decodeTextFile } from '../common/encodings';
import { GeviError } from '../common/errors';
import { LIMITS } from '../common/limits';
import { readInput, STANDARD_STREAM } from './files';
import { warn } from './output';
import { TEXTS } from './texts';

async function readFirstLine(): Promise<string> {
  const [first = '', ...rest] = decodeTextFile(await readInput(STANDARD_STREAM, LIMITS.bodyBytes)).text.split(/\r?\n/);
  if (rest.some((line) => line !== '' && line !== first))
    warn(['The password is the first line of standard input. The other lines are not used.']);
  return first;
}

/** Asks twice without showing it, or takes the first line of standard input. */
export async function readPassword(): Promise<string> {
  if (!process.stdin.isTTY) return readFirstLine();
  const unseen = new Writable({ write: (_chunk, _encoding, done) => done() });
  const terminal = createInterface({ input: process.stdin, output: unseen, terminal: true, historySize: 0 });
  const lines = terminal.on('SIGINT', () => terminal.close())[Symbol.asyncIterator]();
  const ask = async (prompt: string): Promise<string> => {
    process.stderr.write(prompt);
    const line = await lines.next();
    process.stderr.write('\n');
    if (line.done) throw new GeviError('CANCELLED', TEXTS.cancelled());
    return line.value;
  };
  try {
    const password = await ask('Password: ');
    if ((await ask('Once more: ')) === password) return password;
    throw new GeviError('BAD_INPUT', TEXTS.passwordsDiffer());
  } finally {
    terminal.close();
  }
}

import { spawn } from 'node:child_process';
import { Readable } from 'node:stream';
import { asGeviError, GeviError, systemCodeOf } from '../common/errors';
import { PEER_TEXTS } from '../common/texts';
import { excerpt } from '../common/wording';
import { TEXTS } from './texts';

const COMPLAINT_KEPT = 2000;

export interface FfmpegRun {
  args: string[];
  input?: AsyncIterable<Buffer>;
  /** It ends the run by throwing. */
  onOutput: (piece: Buffer) => void;
}

function cannotStart(path: string, error: unknown): GeviError {
  const code = systemCodeOf(error);
  const problem =
    code === 'ENOENT'
      ? TEXTS.ffmpegMissing({ path })
      : TEXTS.ffmpegFailed({ path, code: code ?? PEER_TEXTS.noCause() });
  return new GeviError('NO_FFMPEG', problem.and(TEXTS.installFfmpeg({ where: TEXTS.inServerNode() })));
}

/** Settles only when the process has gone. `complaint` is the last line that it printed. */
export function runFfmpeg(
  path: string,
  { args, input, onOutput }: FfmpegRun,
  signal: AbortSignal,
): Promise<{ succeeded: boolean; complaint: string; endedBy: NodeJS.Signals | null }> {
  signal.throwIfAborted();
  return new Promise((resolve, reject) => {
    const child = spawn(path, ['-nostdin', '-loglevel', 'error', ...args], { windowsHide: true });
    let [printed, failure]: [string, unknown] = ['', undefined];
    const end = (reason: unknown): void => {
      failure ??= reason;
      child.kill('SIGKILL');
      // A wrapper script's own child would keep the pipes open.
      for (const pipe of [child.stdout, child.stderr]) pipe.destroy();
    };
    const onAbort = (): void => end(signal.reason);
    child.on('error', (error) => (failure ??= cannotStart(path, error)));
    child.on('close', (code, endedBy) => {
      signal.removeEventListener('abort', onAbort);
      if (failure) reject(asGeviError(failure));
      const last = printed.trim().split('\n').at(-1) ?? '';
      resolve({ succeeded: code === 0, endedBy, complaint: excerpt(last.replace(/rtsp:\/\/\S+\s*/g, ''), 200) });
    });
    if (child.pid === undefined) return;
    signal.addEventListener('abort', onAbort);
    child.stdin.on('error', () => undefined);
    Readable.from(input ?? [])
      .on('error', end)
      .pipe(child.stdin);
    child.stderr.on('data', (text: Buffer) => (printed = (printed + text.toString()).slice(-COMPLAINT_KEPT)));
    child.stdout.on('data', (piece: Buffer) => {
      try {
        onOutput(piece);
      } catch (error) {
        end(error);
      }
    });
  });
}

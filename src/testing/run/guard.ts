// The second line behind the stand-ins: this process reaches no network, starts no program, and writes only its scratch
// folder. It guards against mistakes. It is no sandbox for code that means harm.
import childProcess from 'node:child_process';
import dgram from 'node:dgram';
import dns from 'node:dns';
import fs from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';
import net from 'node:net';
import { resolve, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import workers from 'node:worker_threads';
import { GeviError } from '../../common/errors';
import type { Message } from '../../common/messages';
import { methodsOf, wrap } from './patching';
import { TEXTS } from './texts';

/** The positions of the paths that each function changes. */
const WRITES: Record<string, number[]> = {
  ...Object.fromEntries(
    'writeFile appendFile truncate mkdir mkdtemp rm rmdir unlink chmod chown lchown utimes lutimes'
      .split(' ')
      .map((name) => [name, [0]]),
  ),
  ...{ copyFile: [1], cp: [1], rename: [0, 1], link: [0, 1], symlink: [0, 1], open: [0] },
};
const { O_WRONLY, O_RDWR, O_CREAT, O_TRUNC, O_APPEND } = fs.constants;

function opensToWrite(flags: unknown): boolean {
  if (typeof flags === 'number') return (flags & (O_WRONLY | O_RDWR | O_CREAT | O_TRUNC | O_APPEND)) !== 0;
  return typeof flags === 'string' && /[wa+]/.test(flags);
}

/** Nothing for a file that is open already. */
function pathIn(argument: unknown): string | undefined {
  if (argument instanceof URL) return fileURLToPath(argument);
  return typeof argument === 'string' || Buffer.isBuffer(argument) ? resolve(argument.toString()) : undefined;
}

/** `refused` is told of each attempt, since whoever made it may swallow the error. */
export function installGuard(scratch: string, refused: (error: GeviError) => void): void {
  const refuse = (problem: Message): never => {
    const error = new GeviError('FORBIDDEN', problem);
    refused(error);
    throw error;
  };
  const forbid = (owner: object, names: string[], problem: Message): void => {
    for (const name of names) wrap(owner, name, () => refuse(problem));
  };

  const network = TEXTS.noNetwork();
  forbid(net.Socket.prototype, ['connect'], network);
  forbid(net.Server.prototype, ['listen'], network);
  forbid(dgram.Socket.prototype, ['bind', 'connect', 'send'], network);
  for (const owner of [dns, dns.promises, dns.Resolver.prototype, dns.promises.Resolver.prototype]) {
    const lookups = methodsOf(owner).filter((name) => /^(lookup|resolve|reverse)/.test(name));
    forbid(owner, lookups, network);
  }

  const program = TEXTS.noPrograms();
  forbid(childProcess.ChildProcess.prototype, ['spawn'], program);
  forbid(childProcess, ['spawnSync', 'execSync', 'execFileSync'], program);
  forbid(workers, ['Worker'], program);
  // Node-RED tries a native module for its logins, and does without.
  wrap(process, 'dlopen', () => {
    throw new GeviError('FORBIDDEN', program);
  });

  for (const [name, positions] of Object.entries(WRITES)) {
    const checked = (args: unknown[], proceed: () => unknown): unknown => {
      const paths = name === 'open' && !opensToWrite(args[1]) ? [] : positions.map((at) => pathIn(args[at]));
      const path = paths.find((each) => each !== undefined && !(each + sep).startsWith(scratch + sep));
      return path === undefined ? proceed() : refuse(TEXTS.noWriting({ path }));
    };
    wrap(fs, name, checked);
    wrap(fs, `${name}Sync`, checked);
    wrap(fs.promises, name, async (args, proceed) => await checked(args, proceed));
  }
  syncBuiltinESMExports();
}

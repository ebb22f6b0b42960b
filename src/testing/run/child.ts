// The process that runs a plan.
import { rmSync } from 'node:fs';
import { problemOf } from '../../common/errors';
import { Unusable } from '../unusable';
import type { Job, Report } from './request';
import { Session } from './session';

async function run(job: Job): Promise<Report> {
  // The parent is gone, and cannot clean up.
  process.on('disconnect', () => {
    try {
      rmSync(job.scratch, { recursive: true, force: true });
    } finally {
      process.exit(1);
    }
  });
  try {
    await new Session(job, (report) => process.send?.(report)).run();
    return { type: 'done' };
  } catch (error) {
    return { type: 'unusable', problems: error instanceof Unusable ? error.problems : [problemOf(error)] };
  }
}

process.once('message', (job) => void run(job as Job).then((last) => process.send?.(last, () => process.exit())));
// Ctrl+C reaches the parent too, which ends this process.
process.on('SIGINT', () => undefined);

// The process that runs a plan. Its parent ends it.
import { problemOf } from '../../common/errors';
import { Unusable } from '../unusable';
import type { Job, Report } from './request';
import { Session } from './session';

function report(news: Report): void {
  process.send?.(news);
}

async function run(job: Job): Promise<void> {
  try {
    await new Session(job, report).run();
    report({ type: 'done' });
  } catch (error) {
    report({ type: 'unusable', problems: error instanceof Unusable ? error.problems : [problemOf(error)] });
  }
}

// A listener that stays keeps the process alive while only the virtual clock has timers.
process.on('message', (job) => void run(job as Job));
process.on('disconnect', () => process.exit(1));
// Ctrl+C reaches the parent too, which has to clean up.
process.on('SIGINT', () => undefined);

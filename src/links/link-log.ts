import { inWords, type Message } from '../common/messages';
import type { Link } from './link';

const QUIET_MS = 60_000;

/** Tells the log about a link without flooding it: each kind of line at most once a minute. */
export class LinkLog {
  private readonly lastTold = { connected: -Infinity, down: -Infinity, skipped: -Infinity, redundant: -Infinity };
  private lastActive = 'primary';

  constructor(
    private readonly log: Record<'log' | 'warn', (text: string) => void>,
    private readonly link: Link,
  ) {
    link.on('standby', () => this.pairChanged()).on('ready', () => this.pairChanged());
  }

  stateChanged(): void {
    const { state, problem = 'no reason given' } = this.link;
    if (state === 'connected' && this.isDue('connected')) this.log.log('Connected.');
    if (state === 'disconnected' && this.isDue('down'))
      this.log.warn(`No link: ${inWords(problem)}. Trying again until it is back.`);
  }

  /** That the other server is down is an error, which `watchStandby` reports. */
  private pairChanged(): void {
    const { active = 'primary', standby } = this.link;
    const isRedundant = this.link.state === 'connected' && standby?.state === 'connected';
    if (active !== this.lastActive) this.log.log(`The ${active} is in charge.`);
    else if (isRedundant && this.isDue('redundant')) this.log.log('Both servers are connected.');
    this.lastActive = active;
  }

  skipped(description: Message): void {
    if (this.isDue('skipped')) this.log.warn(`Skipped ${inWords(description)} (${this.link.counters.skipped} so far)`);
  }

  private isDue(kind: keyof LinkLog['lastTold']): boolean {
    const now = performance.now();
    if (now - this.lastTold[kind] < QUIET_MS) return false;
    this.lastTold[kind] = now;
    return true;
  }
}

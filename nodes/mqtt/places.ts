import { setTimeout as sleep } from 'node:timers/promises';
import { asGeviError } from '../../src/common/errors';
import { Jobs } from '../../src/common/jobs';
import type { Message } from '../../src/common/messages';
import { Backoff } from '../../src/links/backoff';
import { placeOf } from '../../src/mqtt/broker-url';
import { clearSite } from '../../src/mqtt/clear-site';
import type { MqttSettings } from '../../src/mqtt/settings';
import { TEXTS } from './texts';

interface Claim {
  node: string;
  settings: MqttSettings;
}

/** Which node publishes where. What no node wants any more is cleared, however long its broker is away. */
export class Places {
  /** Those that are deployed, whether they could start or not. */
  readonly nodes = new Set<string>();
  /** A node's successor waits for it, or its `offline` would come last. */
  closing: Promise<unknown> = Promise.resolve();
  private readonly claims = new Map<Claim, () => void>();
  /** The places that have topics. */
  private readonly used = new Map<string, Claim>();
  private readonly clearings = new Jobs();
  private isDeploying = true;

  constructor(private readonly warn: (warning: Message) => void) {}

  /** `review` is called when rivals may have come or gone. Returns the function that gives the place up. */
  claim(claim: Claim, review: () => void): () => void {
    this.claims.set(claim, review);
    setImmediate(() => this.settle());
    return () => this.claims.delete(claim);
  }

  rivalOf(own: Claim): string | undefined {
    const place = placeOf(own.settings);
    return [...this.claims.keys()].find((claim) => claim !== own && placeOf(claim.settings) === place)?.node;
  }

  noteUse(claim: Claim): void {
    this.used.set(placeOf(claim.settings), claim);
  }

  waitFor(closing: Promise<unknown>): void {
    this.closing = Promise.allSettled([this.closing, closing]).then(() => undefined);
  }

  onFlowsStopping(): void {
    this.isDeploying = true;
    this.waitFor(this.clearings.cancel(TEXTS.flowsStopping()));
  }

  onFlowsStarted(): void {
    this.isDeploying = false;
    // After the nodes that a replaced server starts again.
    setImmediate(() => this.settle());
  }

  private settle(): void {
    if (this.isDeploying) return;
    for (const review of this.claims.values()) review();
    const claims = [...this.claims.keys()];
    for (const [place, last] of this.used) {
      // Another address may be another name of the same broker.
      const isWanted = claims.some(({ settings }) => settings.prefix === last.settings.prefix);
      const isBroken = this.nodes.has(last.node) && !claims.some(({ node }) => node === last.node);
      if (isWanted || isBroken) continue;
      this.used.delete(place);
      const { closing } = this;
      void this.clearings.run((signal) => closing.then(() => this.clear(last, signal)));
    }
  }

  private async clear(last: Claim, signal: AbortSignal): Promise<void> {
    for (let backoff = new Backoff(), isFirst = true; !signal.aborted; isFirst = false) {
      const error = await clearSite(last.settings, signal).then(() => undefined, asGeviError);
      if (!error) return;
      const willRetry = error.code === 'LINK_DOWN' || error.code === 'REFUSED';
      if (signal.reason) break;
      const text = willRetry ? TEXTS.clearedLater : TEXTS.notCleared;
      if (isFirst || !willRetry) this.warn(text({ prefix: last.settings.prefix }).and(error.problem));
      if (!willRetry) return;
      await sleep(backoff.next(), undefined, { signal }).catch(() => undefined);
    }
    this.noteUse(last);
  }
}

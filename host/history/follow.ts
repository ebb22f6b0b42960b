import type { NodeAPI } from 'node-red';
import { asGeviError, GeviError } from '../../src/common/errors';
import type { SetupSource } from '../../src/site/running-setup';
import type { Site } from '../../src/site/site';
import { TEXTS as SITE } from '../../src/site/texts';
import { FileSnapshot } from '../../src/stores/file-snapshot';
import { SdkStore } from '../../src/stores/sdk-store';
import type { SetupWatcher, Snapshot } from '../../src/stores/setup-store';
import type { SetupHistory } from './history';
import { historyOf, ownStoreOf } from './own-store';
import { TEXTS } from './texts';

/** Tells one watcher what the server runs. */
class Follower {
  private own: Snapshot | undefined;
  /** The history's `ownHash` when the own setup came with another. While that stands, the own setup is the newer. */
  private outdatedHash: { value: string | undefined } | undefined;
  private told: unknown;

  constructor(
    private readonly history: SetupHistory,
    private readonly site: Site,
    private readonly watcher: SetupWatcher,
  ) {}

  ownChanged(own: Snapshot): void {
    this.own = own;
    this.outdatedHash = undefined;
    this.attempt(() => {
      const index = this.history.index();
      if (!index || !ownStoreOf(this.site) || own.revision === index.ownHash) return;
      this.outdatedHash = { value: index.ownHash };
      import('./own-setup.js')
        .then(({ noteOwnSetup }) => noteOwnSetup(this.history, this.site))
        .catch((error: unknown) => this.site.traffic.emit('fault', asGeviError(error)));
    });
    this.tell();
  }

  fail(error: GeviError): void {
    this.told = undefined;
    this.watcher.failed(error);
  }

  tell(): void {
    this.attempt(() => {
      const { history, site, own, outdatedHash } = this;
      const index = history.index();
      const isOwnNewer = outdatedHash !== undefined && outdatedHash.value === index?.ownHash;
      // The SDK bridge shows the running server itself.
      const isLive = site.hasSetup && site.setup instanceof SdkStore;
      const marked =
        isOwnNewer || isLive ? undefined : index?.revisions.find(({ number }) => number === index.onServer);
      const news = marked && marked.hash !== own?.revision ? marked.hash : own;
      if (!marked && !site.hasSetup) throw new GeviError('NOT_SUPPORTED', SITE.noSetupOverTelnet().and(TEXTS.orMark()));
      if (news === undefined || news === this.told) return;
      const { catalog } = site.traffic.dialect;
      const snapshot =
        typeof news === 'string'
          ? new FileSnapshot(history.load(marked?.number, index).bytes, catalog, site.settings.setupEncoding)
          : news;
      this.told = news;

      this.watcher.changed(snapshot);
    });
  }

  private attempt(work: () => void): void {
    try {
      work();
    } catch (error) {
      this.fail(asGeviError(error));
    }
  }
}

/** From now on the site runs the revision that is marked as on the server, or else its own setup. */
export function followingHistory(RED: NodeAPI, server: string, site: Site): Site {
  const source: SetupSource = {
    watch(watcher) {
      const history = historyOf(RED, server, site);
      const follower = new Follower(history, site, watcher);
      const stopHistory = history.watch(() => follower.tell());
      const stopOwn = site.hasSetup
        ? site.setup.watch({ changed: (own) => follower.ownChanged(own), failed: (error) => follower.fail(error) })
        : undefined;
      follower.tell();

      return () => {
        stopHistory();
        stopOwn?.();
      };
    },
  };
  site.runningSetup.follow(source);
  return site;
}

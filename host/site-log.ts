import { asGeviError, GeviError } from '../src/common/errors';
import { inWords, type Message } from '../src/common/messages';
import { LinkLog } from '../src/links/link-log';
import { watchStandby } from '../src/links/pair/watch-standby';
import type { Site } from '../src/site/site';
import { serverDirectory } from './server-directory';
import type { ServerNode } from './server-node';

const FAULTS_HELD = 100;

/** Reports a site's troubles through whichever server node has it now. */
export class SiteLog {
  /** Set while no catch node may be there to get them. */
  private held: GeviError[] | undefined;

  constructor(
    site: Site,
    private readonly nodeNow: () => ServerNode,
  ) {
    const log = new LinkLog(this, site.link);
    site.link.on('skipped', (description) => log.skipped(description));
    site.link.on('state', () => log.stateChanged());
    watchStandby(site.link, (error) => this.fault(error));
    site.traffic.on('fault', (error) => this.fault(error));
    site.traffic.on('warning', (warning) => this.warn(inWords(warning)));
    site.simulator?.on('forward', (alias, { text }) => {
      try {
        const recorder = serverDirectory.named(alias)?.site.simulator;
        if (recorder && recorder.product !== 'gevisoft') recorder.raise(text);
      } catch (error) {
        this.fault(asGeviError(error));
      }
    });
  }

  log(text: string): void {
    this.nodeNow().log(text);
  }

  warn(text: string): void {
    this.nodeNow().warn(text);
  }

  fault(error: GeviError): void {
    if (this.held && this.held.length < FAULTS_HELD) this.held.push(error);
    else this.nodeNow().error(error, {});
  }

  /** Of the site's files, as the server node starts. */
  problems(problems: readonly (GeviError | Message)[]): void {
    for (const problem of problems) {
      // Catch nodes start after it.
      if (problem instanceof GeviError) setImmediate(() => this.fault(problem));
      else this.warn(inWords(problem));
    }
  }

  hold(): void {
    this.held ??= [];
  }

  release(): void {
    const { held = [] } = this;
    this.held = undefined;
    for (const error of held) this.fault(error);
  }
}

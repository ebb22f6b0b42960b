import { isNotOnServer } from '../../host/history/on-server';
import type { Lasting, Tell } from '../../host/seat';
import { shownText } from '../../src/actions/masking';
import { isRecord } from '../../src/common/records';
import type { ActionLine } from '../../src/actions/types';
import type { MirrorCheck, Watch } from '../../src/control/mappings/mirror-check';
import { outputProvenanceSchema } from '../../src/mappings/flows/provenance';
import { annotate, type Msg } from '../common/msgs';
import type { NodeHost } from '../common/node-host';
import { STATUS } from './texts';

function triggerOf({ gevi }: Msg): Watch['trigger'] {
  return isRecord(gevi) && typeof gevi.text === 'string' && typeof gevi.time === 'number'
    ? { text: gevi.text, time: gevi.time }
    : undefined;
}

/** What a mirror has yet to judge and has counted, which a deploy leaves as it is. */
interface Observer extends Lasting {
  counts: Record<'seen' | 'missing', number>;
  tell: Tell<NodeHost>;
}

/** Stands in for sending: shows what would have gone out, and reports on the second output whether the server did it. */
export class Mirror {
  private readonly observer: Observer | undefined;

  /** Without a `check` there is nothing to hear. */
  constructor(
    private readonly host: NodeHost,
    private readonly check: MirrorCheck | undefined,
    private readonly windowMs: number,
  ) {
    this.observer =
      check &&
      host.keep('mirror', host, (tell) => {
        const observer = { counts: { seen: 0, missing: 0 }, tell, isPassive: true };
        return Object.assign(observer, { close: check.attach(observer) });
      });
  }

  reflect(msg: Msg, commands: ActionLine[]): Msg {
    const { observer, windowMs } = this;
    if (observer)
      for (const command of commands) void this.report(command, { observer, windowMs, trigger: triggerOf(msg) });
    this.host.status.showAlways({ fill: 'blue', shape: 'ring', text: commands.map(shownText).at(-1) ?? '' });
    return annotate(msg, { confirmed: false, mirrored: commands.map(shownText) });
  }

  /** An exported mapping that is still to be imported in GeViSet is not expected of the server. */
  private isNotOnServer(): boolean {
    const { RED, config } = this.host;
    const stamp = outputProvenanceSchema.safeParse('mapping' in config && config.mapping).data;
    return stamp !== undefined && isNotOnServer(RED, stamp.import, stamp.key);
  }

  private async report(command: ActionLine, watch: Watch & { observer: Observer }): Promise<void> {
    const verdict = (await this.check?.verdictOn(command, watch)) ?? 'unheard';
    if (verdict === 'unheard') return;
    const { counts, tell } = watch.observer;
    if (verdict === 'missing' && this.isNotOnServer()) {
      tell(({ status }) => status.showActivity(STATUS.notOnServer(), 'blue'));
      return;
    }
    counts[verdict]++;
    const payload = { verdict, expected: shownText(command), trigger: watch.trigger?.text ?? null, ...counts };
    tell(({ status, node }) => {
      status.showActivity(STATUS[verdict](), verdict === 'seen' ? 'green' : 'red');
      node.send([null, { topic: verdict, payload }]);
    });
  }
}

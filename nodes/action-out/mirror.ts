import { shownText } from '../../src/actions/masking';
import { isRecord } from '../../src/common/records';
import type { ActionLine } from '../../src/actions/types';
import type { MirrorCheck, Watch } from '../../src/control/mappings/mirror-check';
import { annotate, type Msg } from '../common/msgs';
import type { NodeHost } from '../common/node-host';
import { STATUS } from './texts';

function triggerOf({ gevi }: Msg): Watch['trigger'] {
  return isRecord(gevi) && typeof gevi.text === 'string' && typeof gevi.time === 'number'
    ? { text: gevi.text, time: gevi.time }
    : undefined;
}

/** Stands in for sending: shows what would have gone out, and reports on the second output whether the server did it. */
export class Mirror {
  private readonly counts = { seen: 0, missing: 0 };

  /** Without a `check` there is nothing to hear. */
  constructor(
    private readonly host: NodeHost,
    private readonly check: MirrorCheck | undefined,
    private readonly windowMs: number,
  ) {
    if (check) host.onClose(check.attach(this));
  }

  reflect(msg: Msg, commands: ActionLine[]): Msg {
    const watch = { observer: this, windowMs: this.windowMs, trigger: triggerOf(msg) };
    for (const command of commands) void this.report(command, watch);
    this.host.status.showAlways({ fill: 'blue', shape: 'ring', text: commands.map(shownText).at(-1) ?? '' });
    return annotate(msg, { confirmed: false, mirrored: commands.map(shownText) });
  }

  private async report(command: ActionLine, watch: Watch): Promise<void> {
    const verdict = (await this.check?.verdictOn(command, watch)) ?? 'unheard';
    if (verdict === 'unheard') return;
    this.counts[verdict]++;
    this.host.status.showActivity(STATUS[verdict](), verdict === 'seen' ? 'green' : 'red');
    const payload = { verdict, expected: shownText(command), trigger: watch.trigger?.text ?? null, ...this.counts };
    this.host.node.send([null, { topic: verdict, payload }]);
  }
}

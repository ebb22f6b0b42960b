import type { Node, NodeAPI } from 'node-red';
import { inWords } from '../src/common/messages';
import { quoted } from '../src/common/wording';
import { nodeOf, type AlarmChange } from '../src/control/alarms/state';
import { TEXTS } from './record-texts';
import { serverDirectory } from './server-directory';
import type { Log } from './state-place';

/** Tells of alarms that a deploy has ended, or `user` by delivering their record. Where the node is still there, its flow must not think that it runs on. */
export function announceEnded(RED: NodeAPI, changes: AlarmChange[], log: Log, user?: string): void {
  for (const change of changes) {
    const node = RED.nodes.getNode(nodeOf(change.id)) as Node | null | undefined;
    const name = quoted(change.name);
    if (user !== undefined) log.log(inWords(TEXTS.endedByDelivery({ name, user })));
    else if (node?.type === 'gevi-alarm') node.warn(inWords(TEXTS.nodeElsewhere({ name })));
    else log.log(inWords(TEXTS.nodeGone({ name })));
    if (node?.type !== 'gevi-alarm') continue;
    const runsElsewhere = serverDirectory
      .all()
      .some(({ control }) => (control.alarms.summary(change.id)?.state ?? 'idle') !== 'idle');
    if (!runsElsewhere)
      node.send({
        topic: change.name,
        payload: user === undefined ? change : { ...change, by: user, stoppedBy: user },
      });
  }
}

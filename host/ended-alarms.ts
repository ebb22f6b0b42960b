import type { Node, NodeAPI } from 'node-red';
import { inWords } from '../src/common/messages';
import { quoted } from '../src/common/wording';
import { nodeOf, type AlarmChange } from '../src/control/alarms/state';
import type { Control } from '../src/control/control';
import { lossesIn } from '../src/control/state/stale';
import type { KeptRecord } from './kept-control';
import { TEXTS } from './record-texts';
import { serverDirectory } from './server-directory';
import type { Log } from './state-place';

/** Ends all that a former address's record has, and tells the journal and the log of its server node. */
export function endRecord(
  RED: NodeAPI,
  control: Control,
  record: KeptRecord,
  restore: () => void,
  log: Log,
  user?: string,
): void {
  const server = serverDirectory.all().find(({ id }) => id === record.node);
  control.on('transition', (transition) => server?.journal.note(transition));
  restore();
  announceEnded(RED, control.endOrphans(), log, user);
  const losses = lossesIn(record);
  if (server && losses.length > 0) log.warn(inWords(TEXTS.leftBehind({ address: record.address }).and(...losses)));
}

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

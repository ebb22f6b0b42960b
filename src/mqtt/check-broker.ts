import { GeviError, problemOf } from '../common/errors';
import { withDeadline } from '../common/jobs';
import type { Message } from '../common/messages';
import type { Finding } from '../doctor/report';
import { TOPICS } from '../doctor/texts';
import { BROKER_TEXTS } from './broker-texts';
import { newClientId, Session } from './session';
import { unusedSettings, type MqttSettings } from './settings';

const ECHO_MS = 3000;

async function echo(session: Session, topic: string, signal: AbortSignal): Promise<void> {
  signal.addEventListener('abort', () => session.destroy());
  const heard = new Promise((resolve) => session.listen(resolve));
  await session.subscribe([topic]);
  await session.publish(topic, 'test');
  if ((await Promise.race([heard, session.ended])) instanceof GeviError) throw await session.ended;
}

/** Connects, and sends itself one message that is not retained. It leaves a running node alone. */
export async function checkBroker(settings: MqttSettings, signal: AbortSignal): Promise<Finding[]> {
  const findings: Finding[] = [];
  const add = (level: Finding['level'], text: Message): number => findings.push({ topic: TOPICS.mqtt(), level, text });
  let session: Session | undefined;
  try {
    const open = (session = await Session.open(settings, { clientId: newClientId('test') }, signal));
    add('ok', BROKER_TEXTS.connected({ host: settings.url.host, version: open.version === 5 ? '5' : '3.1.1' }));
    if (open.version === 4 && settings.commands) add('note', BROKER_TEXTS.hidesRetain());
    if (open.largestPacket) add('note', BROKER_TEXTS.announcedLimit({ limit: open.largestPacket }));
    if (settings.tls?.rejectUnauthorized === false) add('note', BROKER_TEXTS.unverified());
    const { prefix, discovery, discoveryPrefix } = settings;
    const topics = new Map([[`${prefix}/test`, prefix]]);
    // Home Assistant reads only topics that end in `config`.
    if (discovery) topics.set(`${discoveryPrefix}/device/gevi_test/test`, discoveryPrefix);
    for (const [topic, below] of topics) {
      const late = new GeviError('FORBIDDEN', BROKER_TEXTS.noEcho({ topic, prefix: below }));
      await withDeadline(ECHO_MS, late, signal, (each) => echo(open, topic, each));
      add('ok', BROKER_TEXTS.mayReadAndWrite({ prefix: below }));
    }
  } catch (error) {
    add('problem', problemOf(error));
  }
  session?.destroy();
  for (const warning of unusedSettings(settings)) add('note', warning);
  return findings;
}

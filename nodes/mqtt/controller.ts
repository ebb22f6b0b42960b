import { isDeepStrictEqual } from 'node:util';
import { GeviError, messageOf } from '../../src/common/errors';
import { plural } from '../../src/common/wording';
import { SiteOnMqtt } from '../../src/mqtt/site-on-mqtt';
import type { Received } from '../../src/mqtt/session';
import { mqttSchema, mqttSettings, unusedSettings, type MqttSettings } from '../../src/mqtt/settings';
import type { Video } from '../../src/video/video';
import type { NodeHost } from '../common/node-host';
import { loginOf, tlsOptionsOf } from '../../host/secrets';
import type { Server } from '../../host/server-node';
import { errorStatus, LINK_STATUS } from '../common/status';
import type { Places } from './places';
import { TEXTS } from './texts';

/** Runs a server on a broker for as long as its node runs, and shows how that goes. */
export class MqttController {
  private readonly settings: MqttSettings;
  private readonly server: Server;
  private readonly claim: { node: string; settings: MqttSettings };
  private running: SiteOnMqtt | undefined;
  private broker: 'connecting' | 'online' | GeviError = 'connecting';

  constructor(
    private readonly host: NodeHost,
    private readonly places: Places,
    { user, password, tls }: Partial<Record<'user' | 'password' | 'tls', unknown>>,
  ) {
    const given = host.settings(mqttSchema);
    const secrets = { login: loginOf(user, password, 'MQTT'), tls: tlsOptionsOf(host.RED, tls) };
    if (secrets.tls?.rejectUnauthorized === false)
      host.node.warn("The broker's certificate is not verified. Tick that in the TLS configuration.");
    this.server = host.findServer();
    this.settings = mqttSettings(given, this.server.name, secrets);
    for (const warning of unusedSettings(this.settings)) host.warnOnce(warning);
    this.claim = { node: host.node.id, settings: this.settings };
    host.onClose(places.claim(this.claim, () => this.reviewSoon()));
    host.useServer(() => this.showStatus());
    host.onClose(() => this.stop());
  }

  private reviewSoon(): void {
    this.host.prepare(() => this.places.closing);
    this.host.prepare(() => this.review());
  }

  /** Of two nodes with one prefix neither runs: which site a command reaches must not depend on the order of their start. */
  private review(): void {
    const rival = this.places.rivalOf(this.claim);
    if (rival === undefined && !this.running) this.start();
    if (rival === undefined) return;
    void this.stop();
    this.setBroker(new GeviError('BAD_SETTINGS', TEXTS.samePrefix({ node: rival, prefix: this.settings.prefix })));
  }

  private start(): void {
    const { host, settings, server } = this;
    const { name, site, control } = server;
    const { id } = host.node;
    this.running = new SiteOnMqtt(
      settings,
      { name, site, control, video: this.video() },
      { id, name: host.node.name },
      (error, command) => this.onFault(error, command),
      host.warnOnce,
    );
    this.running.publisher.on('state', (state) => this.setBroker(state));
    this.places.noteUse(this.claim);
    this.setBroker('connecting');
  }

  private video(): Video | undefined {
    try {
      return this.server.getVideo();
    } catch (error) {
      this.host.node.warn(`No pictures are published. ${messageOf(error)}`);
      return undefined;
    }
  }

  private async stop(): Promise<void> {
    const closing = this.running?.close() ?? Promise.resolve(0);
    this.running?.publisher.removeAllListeners('state');
    this.running = undefined;
    this.places.waitFor(closing);
    const lost = await closing;
    if (lost > 0) this.host.node.warn(`${plural(lost, 'event')} had not reached the broker when the node was stopped.`);
  }

  private onFault(error: GeviError, command?: Received): void {
    if (this.host.isClosed) return;
    this.host.report(error, command && { topic: command.topic, payload: command.payload.toString('utf8', 0, 1000) });
  }

  private setBroker(broker: MqttController['broker']): void {
    const isNews =
      typeof broker !== 'string' &&
      (typeof this.broker === 'string' || !isDeepStrictEqual(this.broker.problem, broker.problem));
    this.broker = broker;
    if (isNews) this.host.node.error(broker, {});
    this.showStatus();
  }

  private showStatus(): void {
    const { broker, host } = this;
    if (typeof broker !== 'string')
      host.status.showSteady(
        broker.code === 'LINK_DOWN' ? { ...LINK_STATUS.disconnected, text: TEXTS.noBroker() } : errorStatus(broker),
        true,
      );
    else {
      const state = broker === 'online' ? this.server.site.link.state : 'connecting';
      host.status.showSteady(LINK_STATUS[state], state !== 'connected');
    }
  }
}

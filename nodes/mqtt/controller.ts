import { isDeepStrictEqual } from 'node:util';
import { asGeviError, GeviError, problemOf } from '../../src/common/errors';
import type { Received } from '../../src/mqtt/session';
import { mqttSchema, mqttSettings, unusedSettings, type MqttSettings } from '../../src/mqtt/settings';
import type { Video } from '../../src/video/video';
import type { NodeHost } from '../common/node-host';
import { loginOf, tlsOptionsOf } from '../../host/secrets';
import type { Server } from '../../host/server-node';
import { errorStatus, LINK_STATUS } from '../common/status';
import { Connection, type BrokerState, type ConnectionUser } from './connection';
import type { Places } from './places';
import { TEXTS } from './texts';

/** Has a server on a broker while no other node wants the same place, and shows how that goes. */
export class MqttController implements ConnectionUser {
  private readonly settings: MqttSettings;
  private readonly server: Server;
  private readonly claim: { node: string; settings: MqttSettings };
  private readonly connection: Connection;
  /** What this run has last been told. */
  private broker: BrokerState = 'connecting';

  constructor(
    readonly host: NodeHost,
    private readonly places: Places,
    { user, password, tls }: Partial<Record<'user' | 'password' | 'tls', unknown>>,
  ) {
    const given = host.settings(mqttSchema);
    const secrets = { login: loginOf(user, password, 'MQTT'), tls: tlsOptionsOf(host.RED, tls) };
    if (secrets.tls?.rejectUnauthorized === false) host.warnOnce(TEXTS.unverified());
    this.server = host.findServer();
    this.settings = mqttSettings(given, this.server.name, secrets);
    for (const warning of unusedSettings(this.settings)) host.warnOnce(warning);
    this.claim = { node: host.node.id, settings: this.settings };
    host.onClose(places.claim(this.claim, () => this.reviewSoon()));
    host.useServer(() => this.showStatus());
    const { settings, server } = this;
    const key = [settings, server.name];
    this.connection = host.keep<Connection, ConnectionUser>(
      key,
      this,
      (tell) => new Connection(settings, server, host.node, places, tell),
    );
    this.connection.identity.name = host.node.name;
    this.connection.video = this.video();
    this.onBroker(this.connection.broker);
  }

  onFault(error: GeviError, command?: Received): void {
    if (this.host.isClosed) return;
    this.host.report(error, command && { topic: command.topic, payload: command.payload.toString('utf8', 0, 1000) });
  }

  onRecovered(): void {
    this.showStatus();
  }

  onBroker(broker: BrokerState): void {
    const isNews =
      typeof broker !== 'string' &&
      (typeof this.broker === 'string' || !isDeepStrictEqual(this.broker.problem, broker.problem));
    this.broker = broker;
    if (isNews) this.host.node.error(broker, {});
    this.showStatus();
  }

  /** Not as part of the node's start, which the site's other nodes would wait for. */
  private reviewSoon(): void {
    const { host, server, places } = this;
    void Promise.all([server.loading, server.site.deviceLoader.firstLoad, places.closing])
      .then(() => host.isClosed || this.review())
      .catch((error: unknown) => host.failToStart(asGeviError(error)));
  }

  /** Of two nodes with one prefix neither runs: which site a command reaches must not depend on the order of their start. */
  private review(): void {
    const { connection, places, claim } = this;
    const rival = places.rivalOf(claim);
    if (rival === undefined) {
      connection.start();
      places.noteUse(claim);
      return;
    }
    void connection.close();
    connection.setBroker(
      new GeviError('BAD_SETTINGS', TEXTS.samePrefix({ node: rival, prefix: this.settings.prefix })),
    );
  }

  private video(): Video | undefined {
    try {
      return this.server.getVideo();
    } catch (error) {
      this.host.warnOnce(TEXTS.noPictures().and(problemOf(error)));
      return undefined;
    }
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

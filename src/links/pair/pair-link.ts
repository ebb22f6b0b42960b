import type { DeviceList } from '../../actions/devices';
import type { ActionLine } from '../../actions/types';
import { asGeviError, GeviError, mayHaveArrived } from '../../common/errors';
import { BaseLink, type Delivery } from '../base-link';
import type { Capabilities, Delay, OwedEnd, Receipt, Role } from '../link';
import { REASONS } from '../texts';
import { Charge } from './charge';
import { Dispatcher } from './dispatcher';
import { Duplicates } from './duplicates';
import { LateEchoes } from './late-echoes';
import { otherThan, type Member } from './member';
import type { PairSettings } from './settings';
import { TEXTS } from './texts';

const ROLES = ['primary', 'standby'] as const;

/** A primary and its standby as one link. Both stay open, and it is up while either is. */
export class PairLink extends BaseLink {
  readonly capabilities: Capabilities;
  /** The primary's, so that a site keeps its record when it gets a standby. */
  readonly address: string;
  readonly servers: Record<Role, string>;
  isSilent = false;
  readonly listDevices?: () => Promise<DeviceList>;
  private readonly charge: Charge;
  private readonly dispatcher: Dispatcher;
  private readonly duplicates: Duplicates;
  private readonly lateEchoes = new LateEchoes();

  constructor(
    readonly members: Readonly<Record<Role, Member>>,
    settings: PairSettings,
  ) {
    super();
    const { primary, standby } = members;
    this.address = primary.address;
    if (standby.address === this.address)
      throw new GeviError('BAD_SETTINGS', TEXTS.sameAddress({ address: this.address }));
    this.servers = { primary: primary.address, standby: standby.address };
    this.capabilities = primary.capabilities;
    this.duplicates = new Duplicates(settings.sendTo === 'both');
    this.charge = new Charge(members, settings.failbackAfter * 1000, (isFailure) => this.onTakeover(isFailure));
    this.dispatcher = new Dispatcher(this.charge, settings, {
      notSent: (command) => this.notSent(command),
      warn: (warning) => this.emit('warning', warning),
      handed: (link, command, outcome) => this.onHanded(link, command, outcome),
      copiesChanged: () => this.state !== 'closed' && this.emit('standby'),
    });
    if (primary.listDevices)
      this.listDevices = async () => (await this.charge.active.listDevices?.()) ?? { cameras: [], monitors: [] };
    for (const role of ROLES) this.follow(role);
  }

  get active(): Role {
    return this.charge.role;
  }

  get standby(): Member {
    return this.charge.spare;
  }

  get isSpareServed(): boolean | undefined {
    return this.dispatcher.isSpareServed;
  }

  get owedBehind(): OwedEnd[] | undefined {
    const { primary, standby } = this.members;
    return primary.owedBehind && [...primary.owedBehind, ...(standby.owedBehind ?? [])];
  }

  override get isReady(): boolean {
    return this.state !== 'closed' && this.charge.active.isReady;
  }

  /** A standby may keep silent where its primary replies. */
  get hasReplied(): boolean {
    return this.members.primary.hasReplied ?? false;
  }

  set hasReplied(value: boolean) {
    this.members.primary.hasReplied = value;
  }

  /** A standby may be silent until it takes over, so either server is proof enough. */
  get isUnproven(): boolean {
    return this.members.primary.isUnproven === true && this.members.standby.isUnproven === true;
  }

  get expectsReplies(): boolean | undefined {
    return this.charge.active.expectsReplies;
  }

  /** Only the server in charge resumes: the other would replay what has been heard already. */
  get resumePoint(): string | undefined {
    const point = this.charge.active.resumePoint;
    return point === undefined || this.active === 'primary' ? point : `standby ${point}`;
  }

  set resumePoint(point: string | undefined) {
    const ofStandby = /^standby (.*)/s.exec(point ?? '')?.[1];
    this.members[ofStandby === undefined ? 'primary' : 'standby'].resumePoint = ofStandby ?? point;
  }

  open(): void {
    if (this.state !== 'closed') return;
    this.setState('connecting');
    this.charge.start();
    for (const role of ROLES) this.members[role].open();
  }

  async close(): Promise<void> {
    this.charge.stop();
    this.setState('closed');
    this.dispatcher.close();
    this.duplicates.clear();
    await Promise.all(ROLES.map((role) => this.members[role].close()));
  }

  sendToServer(address: string, command: ActionLine): Promise<Receipt> | undefined {
    const link = Object.values(this.members).find((member) => member.address === address);
    return link?.isReady && this.state !== 'closed' ? this.sendAlone(link, command) : undefined;
  }

  protected deliver(delivery: Delivery): void {
    this.duplicates.noteCommand(delivery.command);
    this.dispatcher.deliver(delivery);
  }

  private async sendAlone(link: Member, command: ActionLine): Promise<Receipt> {
    const forgetEcho = this.lateEchoes.expect(link, command, true);
    try {
      const receipt = await link.send(command);
      this.lateEchoes.noteAwake(link);
      return receipt;
    } catch (error) {
      if (!mayHaveArrived(asGeviError(error))) forgetEcho();
      throw error;
    }
  }

  private onHanded(link: Member, command: ActionLine, outcome: Promise<Receipt>): void {
    outcome.catch((error: unknown) => {
      if (mayHaveArrived(asGeviError(error))) this.lateEchoes.expect(link, command, link !== this.charge.active);
    });
    this.emit('handed', link.address, command, outcome);
  }

  private follow(role: Role): void {
    const link = this.members[role];
    const isInCharge = (): boolean => this.active === role;
    link.on('action', (action, delay) => this.onAction(role, action, delay));
    link.on('state', () => this.duplicates.noteBreak(role)).on('gap', () => this.duplicates.noteBreak(role));
    link.on('state', () => this.onChange(role));
    link.on('ready', () => {
      if (link.state !== 'connected') this.onChange(role);
      if (isInCharge() && this.isReady && this.state !== 'connected') this.emit('ready');
    });
    link.on('alive', () => this.noteAlive(role)).on('sent', (_, { confirmed }) => confirmed && this.noteAlive(role));
    link.on('alive', () => this.lateEchoes.noteAwake(link));
    link.on('sent', (_, { confirmed }) => confirmed && this.lateEchoes.noteAwake(link));
    link.on('proven', () => this.emit('proven'));
    link.on('skipped', (description) => this.skip(description));
    link.on('warning', (warning) => this.emit('warning', warning));
    link.on('gap', (reason) => isInCharge() && this.reportGap(reason));
    // A gateway may have a pair behind it.
    link.on('takeover', () => isInCharge() && this.emit('takeover'));
    link.on('owedBehind', () => this.emit('owedBehind'));
  }

  private onAction(from: Role, action: ActionLine, delay: Delay | undefined): void {
    // A mirror may repeat the heartbeats that were sent to the other server.
    if (this.state === 'closed' || this.members[otherThan(from)].isOwnBeat?.(action)) return;
    this.charge.noteAction(this.members[from]);
    const isLate = this.lateEchoes.claim(action, this.members[from]);
    const isCopy = isLate || this.duplicates.isCopy(action, from, delay, from !== this.active);
    if (!isCopy && !this.dispatcher.twinEchoes.isSecondEcho(action)) this.hear(action, delay);
    this.noteAlive(from);
  }

  private noteAlive(role: Role): void {
    if (!this.isSilent || role !== this.active || this.state === 'closed') return;
    this.isSilent = false;
    this.emit('alive');
    this.emit('standby');
  }

  private onChange(role: Role): void {
    if (this.state === 'closed') return;
    const wasSpare = role !== this.active;
    // It may still have commands from before a failback.
    if (wasSpare && !this.standby.isReady) {
      this.dispatcher.recallFrom(this.standby);
      this.dispatcher.forgetCopies();
    }
    this.charge.review();
    this.showState();
    this.dispatcher.pump();
    if (wasSpare && role !== this.active) this.emit('standby');
  }

  private onTakeover(isFailure: boolean): void {
    if (this.state === 'closed') return;
    const { active, spare } = this.charge;
    this.isSilent = true;
    this.lateEchoes.noteTakeover();
    this.duplicates.noteTakeover();
    this.dispatcher.forgetCopies();
    if (isFailure) {
      this.dispatcher.recallFrom(spare);
      this.duplicates.noteFailure(otherThan(this.active));
    }
    if (isFailure && this.state === 'connected') {
      const problem = spare.problem ?? REASONS.down();
      this.reportGap(TEXTS.failedOver({ from: spare.address, to: active.address, problem }));
    }
    this.showState();
    this.emit('takeover');
    this.emit('standby');
    this.dispatcher.pump();
  }

  private showState(): void {
    if (this.state === 'closed') return;
    const { primary, standby } = this.members;
    if (this.charge.active.state === 'connected') this.setState('connected');
    else if (this.state !== 'connecting' || (primary.state === 'disconnected' && standby.state === 'disconnected')) {
      const connecting = REASONS.connecting();
      const problems = { primary: primary.problem ?? connecting, standby: standby.problem ?? connecting };
      this.setState('disconnected', TEXTS.bothDown(problems));
    }
  }
}

import type { EventEmitter } from 'node:events';
import type { DeviceList } from '../actions/devices';
import type { ActionLine } from '../actions/types';
import type { Message } from '../common/messages';

/** `connecting` lasts until the first attempt ends; `disconnected` means that the link keeps trying. */
export type LinkState = 'closed' | 'connecting' | 'connected' | 'disconnected';

export type Role = 'primary' | 'standby';

export interface Receipt {
  /** True where the server said that it accepted the command, false where it only went out. */
  confirmed: boolean;
}

export interface Capabilities {
  /** Whether every action can be sent, not just switching. */
  anyAction: boolean;
}

export interface LinkCounters {
  /** Actions heard. */
  received: number;
  /** Commands that went out and were not refused. */
  sent: number;
  refused: number;
  /** Commands that failed for any other reason. */
  failed: number;
  /** Lines that were neither reply nor action, or too long. */
  skipped: number;
  connects: number;
  /** Times that the far side reported actions as lost. */
  gaps: number;
}

/** For an action that a gateway has kept for a while. */
export interface Delay {
  ageMs: number;
  /** It happened while this link was away. */
  replayed: boolean;
}

/** An end that one server of a pair has yet to take. */
export interface OwedEnd {
  command: string;
  address: string;
  /** ISO 8601. */
  since: string;
  /** The server is there, and has refused or ignored it. */
  refused: boolean;
}

export interface LinkEvents {
  action: [action: ActionLine, delay?: Delay];
  /** Actions may have been missed, for this reason. */
  gap: [reason: Message];
  /** Fires before `send` resolves, so that it is in the server's order with `action`. */
  sent: [command: ActionLine, receipt: Receipt];
  state: [state: LinkState];
  /** Of a pair: the other server is in charge now. */
  takeover: [];
  /** Of a pair that no gateway hides: one of its servers has been given the command. */
  handed: [address: string, command: ActionLine, outcome: Promise<Receipt>];
  /** Of a pair: `standby`, `isSilent` or `isSpareServed` has changed. */
  standby: [];
  /** `owedBehind` has changed. */
  owedBehind: [];
  /** Of a pair behind a gateway: the server that is not in charge has confirmed this end. */
  endedBehind: [server: Role, command: string];
  /** A heartbeat was accepted or came back. Of a pair: the first sign of life of the server that has taken over. */
  alive: [];
  /** `isUnproven` has become false. */
  proven: [];
  /** `isReady` has become true. */
  ready: [];
  skipped: [description: Message];
  /** The far side does not use something that the settings ask for. */
  warning: [warning: Message];
}

/** A way to one server. Every transport passes the contract in test/links/contract.js. */
export interface Link extends EventEmitter<LinkEvents> {
  readonly state: LinkState;
  /** Why the link is not connected, as a clause without a full stop. */
  readonly problem: Message | undefined;
  /** Whether a command would go out now. The SDK bridge takes commands while its events are away. */
  readonly isReady: boolean;
  /** No action or reply has ever come, so the port may belong to another service. */
  readonly isUnproven?: boolean;
  /** Tells this server from any other. */
  readonly address: string;
  readonly capabilities: Capabilities;
  readonly counters: Readonly<LinkCounters>;
  /** Of a pair: the server that is in charge. */
  readonly active?: Role;
  /** Of a pair: the link to the server that is not in charge. */
  readonly standby?: Pick<Link, 'state' | 'problem' | 'address'>;
  /** Of a pair that no gateway hides: the two addresses. */
  readonly servers?: Readonly<Record<Role, string>>;
  /** Of a pair: the server in charge has shown no sign of life since it took over. */
  readonly isSilent?: boolean;
  /** Of a pair that sends to both: whether the server that is not in charge takes its copies. */
  readonly isSpareServed?: boolean;
  /** Of a gateway: what it owes to the servers of a pair behind it. */
  readonly owedBehind?: readonly OwedEnd[];
  /** Where the far side keeps actions: what was last heard. Set it before `open` to go on from there. */
  resumePoint?: string;
  /** Connects, and reconnects until `close`. */
  open(): void;
  /**
   * Commands go out in the order of the calls, at most once, and never after their deadline. A gateway lets those with
   * an alarm's `rank` go before the others.
   */
  send(command: ActionLine, rank?: number): Promise<Receipt>;
  /** Of a pair that no gateway hides: to that server alone, and its echo is not heard. Nothing while it is down. */
  sendToServer?(address: string, command: ActionLine): Promise<Receipt> | undefined;
  /** Only where the transport can list devices. */
  listDevices?(): Promise<DeviceList>;
  /** Whether the server is known to reply. Set it before `open`, or a server that hangs is taken for a silent one. */
  hasReplied?: boolean;
  /** Whether a missing reply counts as a failure. Absent where it always does. */
  readonly expectsReplies?: boolean;
  /** Settles every command and frees everything. The link can be opened again. */
  close(): Promise<void>;
}

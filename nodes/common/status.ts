import type { Node, NodeAPI, NodeStatus } from 'node-red';
import { STATUS_TOPIC, type StatusWords } from '../../host/status-words';
import type { GeviError } from '../../src/common/errors';
import { inWords, LANGUAGES, type Language, type Message, type Phrase } from '../../src/common/messages';
import { excerpt } from '../../src/common/wording';
import type { LinkState } from '../../src/links/link';
import { TEXTS as COMMON } from '../../src/common/texts';
import type { Redundancy } from '../../src/links/pair/redundancy';
import { ERROR_STATUS_TEXTS, STATUS_TEXTS } from './status-texts';

export { ERROR_STATUS_TEXTS, STATUS_TEXTS };

const THROTTLE_MS = 250;
const LONGEST_TEXT = 19;
/** The editor looks each status text up as an i18n key, where these have a meaning. */
const I18N_SYNTAX = /[.:$]|__/;

export interface Status<Text = Phrase> extends Pick<NodeStatus, 'fill' | 'shape'> {
  text: Text;
}

type Pair = readonly [first: Phrase, between: Phrase, second: Phrase, shortSecond: Phrase];
export type StatusText = Phrase | Pair;

export const LINK_STATUS: Record<LinkState, Status<Message>> = {
  closed: { fill: 'grey', shape: 'ring', text: STATUS_TEXTS.closed() },
  connecting: { fill: 'yellow', shape: 'ring', text: STATUS_TEXTS.connecting() },
  connected: { fill: 'green', shape: 'dot', text: STATUS_TEXTS.connected() },
  disconnected: { fill: 'red', shape: 'ring', text: STATUS_TEXTS.disconnected() },
};

export function linkStatus(state: LinkState, isOwing: boolean, pair?: Redundancy, isUnproven = false): Status<Message> {
  if (!isOwing && state === 'connected' && pair?.active === 'standby')
    return { fill: 'yellow', shape: 'dot', text: STATUS_TEXTS.onStandby() };
  if (!isOwing && state === 'connected' && pair?.redundant === false)
    return { fill: 'yellow', shape: 'dot', text: STATUS_TEXTS.standbyDown() };
  if (!isOwing && state === 'connected' && isUnproven)
    return { ...LINK_STATUS.connected, fill: 'yellow', shape: 'ring' };
  if (!isOwing) return LINK_STATUS[state];
  const text = state === 'disconnected' ? STATUS_TEXTS.disconnectedOwed() : STATUS_TEXTS.commandsOwed();
  return { fill: 'red', shape: 'ring', text };
}

export function errorStatus({ code, problem }: GeviError): Status<Message> {
  const text = problem.mentions(COMMON.variableNotSet) ? STATUS_TEXTS.variableNotSet : ERROR_STATUS_TEXTS[code];
  return { fill: 'red', shape: 'dot', text: text() };
}

/** Two texts in the room of one status. Where both do not fit, the second takes its short form, and then the longer is cut. */
export function bothOf(first: Phrase, between: Phrase, second: Phrase, shortSecond = second): StatusText {
  return [first, between, second, shortSecond];
}

const isPair = (text: StatusText | undefined): text is Pair => Array.isArray(text);

function fitted(text: StatusText, language: Language): string {
  if (!isPair(text)) return excerpt(inWords(text, { language }), LONGEST_TEXT);
  const [first = '', between = '', second = '', shortSecond = ''] = text.map((part) => inWords(part, { language }));
  const room = LONGEST_TEXT - between.length;
  const end = first.length + second.length <= room ? second : shortSecond;
  const start = excerpt(first, Math.max(Math.ceil(room / 2), room - end.length));
  return start + between + excerpt(end, room - start.length);
}

function wordsOf(text: StatusText): StatusWords {
  return Object.fromEntries(LANGUAGES.map((language) => [language, fitted(text, language)])) as StatusWords;
}

/** Whether the node has words on the topic now. */
const published = new WeakMap<Node, boolean>();

function publishWords(RED: NodeAPI, node: Node, words: StatusWords | undefined): void {
  if (!words && !published.get(node)) return;
  if (!published.has(node)) node.on('close', () => publishWords(RED, node, undefined));
  published.set(node, words !== undefined);
  RED.comms.publish(`${STATUS_TOPIC}/${node.id}`, words ?? {}, words !== undefined);
}

function send(RED: NodeAPI, node: Node, status: Status<StatusWords>): void {
  const { en } = status.text;
  const isPlain = !I18N_SYNTAX.test(en) && Object.values(status.text).every((words) => words === en);
  publishWords(RED, node, isPlain ? undefined : status.text);
  node.status({ ...status, text: en });
}

/** Unthrottled. Flows get the English text, and each editor the text in its language. No status clears it. */
export function setStatus(RED: NodeAPI, node: Node, status?: Status): void {
  if (status) send(RED, node, { ...status, text: wordsOf(status.text) });
  else {
    publishWords(RED, node, undefined);
    node.status({});
  }
}

/** A node's status line. A link that is down shows at once and stays; activity is throttled, and not repeated. */
export class StatusLine {
  private isHeld = false;
  private pending: Status<StatusText> | undefined;
  /** The last throttled status that was sent, as JSON. */
  private shown: string | undefined;
  private timer: NodeJS.Timeout | undefined;
  private closed = false;
  private mistake: Status | undefined;
  private caution: Status | undefined;
  /** The text of the newest status, if that is green activity. Most actions repeat it. */
  private activity: StatusText | undefined;

  constructor(
    private readonly RED: NodeAPI,
    private readonly node: Node,
    /** A mistake that nothing clears. Only what is red or yellow shows in its place. */
    private readonly flaw?: Status,
  ) {}

  showLink(state: LinkState, isOwing: boolean, pair?: Redundancy, isUnproven?: boolean): void {
    if (this.closed) return;
    this.isHeld = state !== 'connected' || isOwing;
    this.pending = this.shown = this.activity = undefined;
    const link = linkStatus(state, isOwing, pair, isUnproven);
    const standing = this.mistake ?? this.flaw ?? (link.text === LINK_STATUS.connected.text ? this.caution : undefined);
    setStatus(this.RED, this.node, (this.isHeld ? undefined : standing) ?? link);
  }

  /** Shows in place of "connected" and of activity, until it is cleared. */
  showMistake(text: Phrase): void {
    this.activity = undefined;
    this.mistake = { fill: 'red', shape: 'dot', text };
    this.show(this.mistake);
  }

  clearMistake(): void {
    if (this.mistake) this.show(LINK_STATUS.connected);
    this.mistake = undefined;
  }

  /** Takes the place of "connected" and of green activity from now on. No text ends that. */
  setCaution(text: Phrase | undefined): void {
    this.activity = undefined;
    this.caution = text === undefined ? undefined : { fill: 'yellow', shape: 'dot', text };
  }

  /** For a node that words its own status. While it `stays`, activity and errors do not replace it. */
  showSteady(status: Status<StatusText>, stays: boolean): void {
    this.isHeld = stays;
    this.showAlways(status);
  }

  showActivity(text: StatusText, fill: Status['fill'] = 'green'): void {
    if (fill === 'green' && (text === this.activity || this.repeatsPair(text))) return;
    this.show(this.mistake ?? (fill === 'green' ? this.caution : undefined) ?? { fill, shape: 'dot', text });
    if (!this.isHeld && !this.mistake && fill === 'green') this.activity = text;
  }

  show(status: Status<StatusText>): void {
    if (!this.isHeld) this.showAlways(status);
  }

  /** For what does not depend on the link. */
  showAlways(status: Status<StatusText>): void {
    if (this.closed) return;
    this.activity = undefined;
    this.pending = status.fill === 'red' || status.fill === 'yellow' ? status : (this.flaw ?? status);
    if (!this.timer) this.flush();
  }

  close(): void {
    this.closed = true;
    clearTimeout(this.timer);
  }

  private repeatsPair(text: StatusText): boolean {
    const { activity } = this;
    return isPair(text) && isPair(activity) && text.every((part, at) => part === activity[at]);
  }

  private flush(): void {
    const { pending } = this;
    this.pending = this.timer = undefined;
    if (!pending) return;
    const status = { ...pending, text: wordsOf(pending.text) };
    const shown = JSON.stringify([status.fill, status.shape, status.text]);
    if (shown === this.shown) return;
    this.shown = shown;
    this.timer = setTimeout(() => this.flush(), THROTTLE_MS);
    send(this.RED, this.node, status);
  }
}

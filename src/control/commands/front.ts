import type { Message, Phrase } from '../../common/messages';
import { TEXTS } from './texts';

/** Where the fronts differ, as released. Each is off unless a front names it. */
interface Differences {
  /** A value that names another device than its address is refused. In a node, the setting wins with a warning. */
  refusesOtherDevice?: true;
  /** A stop or an off is carried out even so. */
  stopsDespiteOtherDevice?: true;
  /** A field that the command does not have is refused, except in a stop or an off. */
  refusesForeignFields?: true;
  /** Such a field gets a warning. Elsewhere that takes a value with a `command`, or a field that looks like ours. */
  namesForeignFields?: true;
  /** Camera 0 clears the monitor. Elsewhere it is sent as it is. */
  cameraZeroClears?: true;
  /** A `move` with every axis at 0 stops the camera, whoever moves it. Elsewhere it ends the moves sent from here. */
  centreStopsCamera?: true;
  /** A `move` that names no axis is refused. Elsewhere it is centred. */
  refusesEmptyMove?: true;
  /** A pulse below 1 ms is refused. Elsewhere 0 means no pulse. */
  refusesZeroPulse?: true;
  /** A `state` of null counts as left out. Elsewhere it is a value that is neither on nor off. */
  ignoresNullState?: true;
  /** An alarm takes its commands in words, and no on or off. */
  alarmNeedsWord?: true;
}

/** How errors speak of the value that a front was given. */
export interface FrontWords {
  /** To follow "Check". */
  subject: Phrase;
  notUnderstood(params: { payload: Phrase; takes: Phrase }): Message;
  missing(params: { name: string; payload: Phrase }): Message;
}

/** Whoever hands a value to a command: a node, MQTT, REST or the sidebar. */
export interface Front extends Differences {
  words: FrontWords;
  /** For what was given and is not used. */
  warn: (warning: Message) => void;
}

export const PAYLOAD_WORDS: FrontWords = {
  subject: TEXTS.payload(),
  notUnderstood: TEXTS.payloadNotUnderstood,
  missing: TEXTS.missingInPayload,
};

export const REQUEST_WORDS: FrontWords = {
  subject: TEXTS.request(),
  notUnderstood: TEXTS.requestNotUnderstood,
  missing: TEXTS.missingInRequest,
};

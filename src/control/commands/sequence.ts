import { onOrOff, wordIn } from '../../common/payload';
import { isRecord } from '../../common/records';
import type { Cause } from '../../site/traffic';
import type { Sequence, ShownStep } from '../sequences/sequence';
import type { Front } from './front';
import { Input } from './input';
import { TEXTS } from './texts';

const WORDS = ['start', 'resume', 'pause', 'stop', 'next'] as const;
/** Its settings too, which a value cannot change. */
const FIELDS = ['command', 'state', 'monitor', 'camera', 'step', 'dwell', 'resumeAfter'];

/** A word always acts. An on or off may be a bus device's repeat. */
export type SequenceCommand = { word: (typeof WORDS)[number] } | { isOn: boolean; topic: string };

export function readSequence(value: unknown, topic: string, front: Front): SequenceCommand {
  const input = new Input(value, front);
  const given = isRecord(input.value) ? (input.take('command') ?? input.take('state')) : input.value;
  const [isOn, word] = [onOrOff(given), WORDS.find((each) => each === wordIn(given))];
  const command = isOn === undefined ? word && { word } : { isOn, topic };
  if (!command) throw input.notUnderstood(TEXTS.takesSequence());
  input.finish(FIELDS);
  return command;
}

/** Gives the step that `next` has shown. */
export function carryOutSequence(
  sequence: Sequence,
  command: SequenceCommand,
  cause: Cause,
): Promise<ShownStep> | undefined {
  if ('isOn' in command && sequence.settings.changesOnly && !sequence.isChange(command.topic, command.isOn))
    return undefined;
  const word = 'word' in command ? command.word : command.isOn ? 'start' : 'stop';
  if (word === 'next') return sequence.next(cause);
  sequence[word === 'resume' ? 'start' : word]();
  return undefined;
}

import { onOrOff, wordIn } from '../common/payload';
import { paramReader, valueKey } from './compare';
import { eventRuleFor } from './events';
import type { ActionInput, Dialect } from './format';
import type { Action, Value } from './types';

/** How a recorder writes the `State` of a contact. No manual that we have says so. */
export type ContactStates = readonly [off: string, on: string];

export interface ContactReading {
  contact: number;
  /** `undefined` where the state cannot be read. */
  isOn: boolean | undefined;
  state: Value;
}

/** What an action says of an input contact. A number that is neither of `states` counts as on. */
export function contactReadingOf(action: Action, dialect: Dialect, states: ContactStates): ContactReading | undefined {
  if (eventRuleFor(action, dialect)?.type !== 'contact_changed') return undefined;
  const read = paramReader(action, dialect);
  const [contact, state = null] = [read('Contact'), read('State')];
  if (typeof contact !== 'number') return undefined;
  const position = states.findIndex((each) => each.toLowerCase() === wordIn(state));
  const isOn = position >= 0 ? position === 1 : (onOrOff(state) ?? (typeof state === 'number' || undefined));
  return { contact, isOn, state };
}

export interface OutputChange {
  contact: number;
  /** Alike for two actions that set the contact the same way. */
  state: string;
}

/** What an action does to an output contact. */
export function outputChangeOf(action: Action, dialect: Dialect): OutputChange | undefined {
  const { name } = action;
  if (name !== 'OpenContact' && name !== 'CloseContact' && name !== 'SetDigitalOutput') return undefined;
  const read = paramReader(action, dialect);
  const contact = read('Contact');
  const state = name === 'SetDigitalOutput' ? valueKey(read('State') ?? null).toLowerCase() : name;
  return typeof contact === 'number' ? { contact, state } : undefined;
}

export function actionForOutput(
  contact: number,
  isOn: boolean,
  { product }: Dialect,
  [off, on]: ContactStates,
): ActionInput {
  if (product === 'gevisoft') return { name: isOn ? 'CloseContact' : 'OpenContact', params: { Contact: contact } };
  const state = isOn ? on : off;
  return { name: 'SetDigitalOutput', params: { Contact: contact, State: /^\d+$/.test(state) ? Number(state) : state } };
}

import type { Worded } from '../../../src/common/messages';
import type { AlarmOrder, AreaOrder, CommandOutcome } from '../../api/api-types';
import { post } from '../api';
import { busyButton, element, showError } from '../dom';
import { t } from '../red';

const VALID_FOR_MS = 10_000;

let expires = 0;

/** Commands count only for a while after the state that the user sees. `time` is by Node-RED's clock. */
export function noteShown(time: number): void {
  expires = time + VALID_FOR_MS;
}

/** Tells the user of a warning, and of a command that had nothing to do. */
export async function sendCommand(server: string, order: AlarmOrder | AreaOrder): Promise<void> {
  const kind = 'area' in order ? 'area' : 'alarm';
  const { changed, warnings } = await post<Worded<CommandOutcome>>(`servers/${encodeURIComponent(server)}/${kind}`, {
    ...order,
    expires,
  });
  for (const text of warnings ?? (changed ? [] : [t(`${kind}Unchanged`)]))
    RED.notify(element('p', '', text), { type: 'warning' });
}

/** A button with only an icon. `subject` tells a screen reader what it acts on. */
export function iconButton(title: string, subject: string, icon: string, work: () => unknown): JQuery {
  const run = (): Promise<unknown> => Promise.resolve(work()).catch(showError);
  return busyButton('', icon, run).attr({ title, 'aria-label': `${title}: ${subject}` });
}

/** An alarm whose node has no name goes by its id. */
export const alarmLabel = ({ id, name }: { id: string; name: string }): string =>
  name === id ? t('unnamedAlarm') : name;

export const mayCommand = (): boolean => RED.user.hasPermission('gevi.write');

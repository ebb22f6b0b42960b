// The dialogs that ask for a reason before a command.
import { messageOf } from '../../../src/common/errors';
import type { AlarmOrder, AreaOrder, GuardState, WallAlarm } from '../../api/api-types';
import { element, note, textInput, textOf } from '../dom';
import { showModal } from '../modal';
import { t } from '../red';
import { alarmLabel, sendCommand } from './commands';

const USUAL_HOURS = '8';

const labelled = (label: string, input: JQuery): JQuery =>
  element('label', 'gevi-field').append(element('span', '', label), input);

interface Question {
  title: string;
  /** What stands above the reason. */
  parts: JQuery[];
  label: string;
  /** Throws where the fields are wrong. */
  order(): AlarmOrder | AreaOrder;
}

/** A failure keeps the dialog open, with what was typed. */
function askForReason(server: string, question: Question): void {
  const reason = textInput('', t('guard.reasonHint')).addClass('gevi-reason-input');
  const problem = element('div').attr('role', 'alert');
  const act = async (): Promise<boolean> => {
    try {
      await sendCommand(server, { ...question.order(), reason: textOf(reason).trim() || undefined });
      return true;
    } catch (error) {
      problem.empty().append(note('problem', messageOf(error)));
      return false;
    }
  };
  const body = element('div').append(question.parts, labelled(t('guard.reason'), reason), problem);
  const modal = showModal(question.title, [body], [{ label: question.label, isPrimary: true, act }]);
  body.on('keydown', 'input', (event) => {
    if (event.key !== 'Enter') return;
    event.preventDefault();
    event.stopPropagation();
    void modal.whileBusy(async () => (await act()) && modal.close());
  });
}

export function askToAcknowledge(server: string, alarm: WallAlarm): void {
  const { id, instruction, startedAt, retriggers } = alarm;
  askForReason(server, {
    title: `${t('acknowledge')}: ${alarmLabel(alarm)}`,
    parts: instruction === undefined ? [] : [element('p', 'gevi-instruction', instruction)],
    label: t('acknowledge'),
    order: () => ({ id, command: 'acknowledge', startedAt, retriggers }),
  });
}

export function askToDisarm(server: string, area: string, since: number | null): void {
  const label = t('guard.disarm');
  askForReason(server, {
    title: `${label}: ${area}`,
    parts: [],
    label,
    order: () => ({ area, command: 'disarm', since }),
  });
}

function secondsIn(hours: JQuery): number {
  const text = textOf(hours).trim().replace(',', '.');
  if (!/^\d*\.?\d+$/.test(text) || Number(text) === 0) throw new Error(t('guard.expectedHours'));
  return Math.ceil(Number(text) * 3600);
}

function askForHours(server: string, title: string, parts: JQuery[], idOf: () => string): void {
  const hours = textInput(USUAL_HOURS, '').attr('inputmode', 'decimal');
  askForReason(server, {
    title,
    parts: [element('p', '', t('guard.bypassHint')), ...parts, labelled(t('guard.hours'), hours)],
    label: t('guard.bypass'),
    order: () => ({ id: idOf(), command: 'bypass', for: secondsIn(hours) }),
  });
}

export function askToBypass(server: string, { id, name }: Pick<WallAlarm, 'id' | 'name'>): void {
  askForHours(server, `${t('guard.bypass')}: ${alarmLabel({ id, name })}`, [], () => id);
}

/** For an alarm that is not running, and so has no tile. */
export function askWhatToBypass(server: string, nodes: GuardState['nodes']): void {
  const choice = element('select').append(nodes.map(({ id, name }) => new Option(name, id)));
  const key = textInput('', t('guard.keyHint'));
  const keyRow = labelled(t('guard.key'), key);
  const isKeyed = (): boolean => nodes.some((node) => node.id === textOf(choice) && node.isKeyed);
  choice.on('change', () => keyRow.toggleClass('gevi-hidden', !isKeyed())).trigger('change');
  askForHours(server, t('guard.bypass'), [labelled(t('guard.node'), choice), keyRow], () => {
    if (!isKeyed()) return textOf(choice);
    if (textOf(key).trim() === '') throw new Error(t('guard.expectedKey'));
    return `${textOf(choice)}#${textOf(key).trim()}`;
  });
}

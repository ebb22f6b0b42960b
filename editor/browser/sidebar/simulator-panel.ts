import type { Raise } from '../../api/api-types';
import { post, type ServerChoice } from '../api';
import { pickFrom } from '../completions';
import { deviceSearch } from '../device-picker';
import { button, element, showError, textInput, textOf } from '../dom';
import { t } from '../red';

/** Buttons that make things happen on a simulated site. */
export function simulatorPanel(server: ServerChoice): JQuery {
  const raise = (request: Raise): void =>
    void post(`servers/${encodeURIComponent(server.node?.id ?? '')}/raise`, request).catch(showError);
  const field = (kind: 'camera' | 'contact'): JQuery => textInput('', `${t(kind)} 1`).addClass('gevi-grow');
  const [contact, camera, plate] = [
    field('contact'),
    field('camera'),
    textInput('B-XY 123', t('plate')).addClass('gevi-grow'),
  ];
  const chosen = (input: JQuery): string => textOf(input).trim() || '1';
  pickFrom(
    contact,
    deviceSearch(server, () => 'contact'),
  );
  pickFrom(
    camera,
    deviceSearch(server, () => 'camera'),
  );
  return element('div', 'gevi-simulator').append(
    contact,
    button(t('toggleContact'), 'toggle-on', () => raise({ kind: 'contact', number: chosen(contact) })),
    camera,
    button(t('motion'), 'male', () => raise({ kind: 'motion', number: chosen(camera) })),
    plate,
    button(t('plate'), 'car', () => raise({ kind: 'plate', number: chosen(camera), plate: textOf(plate) })),
  );
}

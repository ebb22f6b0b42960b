import type { Product } from '../../src/actions/types';
import { messageOf } from '../../src/common/errors';
import { DEFAULT_PORTS, GRPC_PORT } from '../../src/links/defaults';
import type { Report } from '../../src/doctor/report';
import type { DeviceChoices, Draft } from '../../editor/api/api-types';
import { probe, STORED_PASSWORD, viewOf } from '../../editor/browser/api';
import { pickFrom } from '../../editor/browser/completions';
import { deviceSearch } from '../../editor/browser/device-picker';
import type { Dialog } from '../../editor/browser/dialog';
import { busyButton, button, checkbox, element, note, textOf } from '../../editor/browser/dom';
import { guardPassword, typedPassword } from '../../editor/browser/passwords';
import { labelOf } from '../../editor/browser/problems';
import { testResultIn } from '../../editor/browser/test-result';
import type { Worded } from '../../src/common/messages';
import { addUploads } from './editor-uploads';
import { isLeftover } from './leftovers';

const USUAL_PORTS = [...Object.values(DEFAULT_PORTS), GRPC_PORT].map(String);
const FOUND_BY_SENDING = ['terminator', 'argumentForm', 'replyMode', 'replyPattern'];

function followTransport(dialog: Dialog): void {
  const usualPort = (): number =>
    dialog.text('transport') === 'telnet' ? DEFAULT_PORTS[dialog.text('product') as Product] : GRPC_PORT;
  const saved = dialog.text('transport');
  const valueIn = (row: HTMLElement): string => textOf($(row).find('[id^="node-config-input-"]').first());
  dialog.watch(['transport', 'product'], () => {
    const transport = dialog.text('transport');
    for (const row of $('.gevi-form [data-transports]')) {
      const usedBy = row.dataset.transports?.split(' ') ?? [];
      // The deploy has warned of it, so it must be within reach.
      const isWarnedOf = transport === saved && isLeftover(valueIn(row).replace(/^_ADD_$/, ''), usedBy, transport);
      $(row).toggle(usedBy.includes(transport) || isWarnedOf);
    }
    $('#gevi-experimental').toggle(transport === 'sdk-bridge');
    $('#gevi-standby').toggle(transport !== 'simulator');
    dialog.input('port').attr('placeholder', usualPort());
  });
  let followed = usualPort();
  dialog.watch(['transport', 'product'], () => {
    // A port of the site's own stays.
    if (usualPort() !== followed && USUAL_PORTS.includes(dialog.text('port'))) dialog.input('port').val(usualPort());
    followed = usualPort();
  });
}

function unsavedSettings(dialog: Dialog): Draft {
  const token = dialog.text('token');
  return {
    id: dialog.node.id,
    config: dialog.config,
    token: token === STORED_PASSWORD ? undefined : token,
    usesStoredToken: token === STORED_PASSWORD,
    videoUser: dialog.text('videoUser'),
    videoPassword: typedPassword(dialog, 'videoPassword'),
  };
}

function settingInWords(dialog: Dialog, name: string, value: string): string {
  const option = dialog
    .input(name)
    .find('option')
    .filter((_, each) => each.value === value);
  return `${labelOf(dialog.node, name)}: ${option.text() || value}`;
}

function reportView(dialog: Dialog, { findings, settings = {} }: Worded<Report>, hasSent: boolean): JQuery[] {
  const isDefault = (name: string, value: string): boolean =>
    dialog.text(name) === '' && (['host', 'port', 'standbyPort'].includes(name) || value === 'crlf');
  // A variable stays one, and only a test that has sent can tell how commands fare.
  const isKept = (name: string): boolean =>
    dialog.text(name).startsWith('${') ||
    (!hasSent && FOUND_BY_SENDING.includes(name) && !['', 'auto'].includes(dialog.text(name)));
  const advised = Object.entries(settings).filter(
    ([name, value]) => !isKept(name) && !isDefault(name, String(value)) && String(value) !== dialog.text(name),
  );
  const apply = button(dialog.node._('node.useSettings'), 'check', () => {
    for (const [name, value] of advised) dialog.input(name).val(value).trigger('change');
    offer.remove();
  });
  const offer = element('div').append(
    note('note', advised.map(([name, value]) => settingInWords(dialog, name, String(value))).join(', ')),
    apply,
  );
  return [
    ...findings.map(({ level, topic, text }) => note(level, `${topic}: ${text}`)),
    ...(advised.length > 0 ? [offer] : []),
  ];
}

async function pictureView(dialog: Dialog): Promise<JQuery[]> {
  const request = { camera: textOf($('#gevi-test-camera')) };
  const picture = await probe('picture', unsavedSettings(dialog), request, dialog.closed.signal);
  if (!picture) return [];
  const caption = dialog.node._('node.testPicture', { camera: picture.camera });
  const image = Object.assign(new Image(), { className: 'gevi-test-picture', src: picture.dataUrl, alt: caption });
  // Its height must be known before the dialog scrolls to it.
  await image.decode().catch(() => undefined);
  return [note('ok', caption), $(image), ...picture.warnings.map((warning) => note('warning', warning))];
}

function addTestButton(dialog: Dialog): void {
  const result = $('#gevi-test-result');
  const send = checkbox(dialog.node._('node.testSends'));
  const showResult = testResultIn(result, () => [
    { ...unsavedSettings(dialog), config: { ...dialog.config, name: '' } },
    textOf($('#gevi-test-camera')),
  ]);
  const findings = async (): Promise<JQuery[]> => {
    result.empty().append(note('note', dialog.node._('node.testing')));
    const hasSent = send.isChecked();
    const report = probe('test', unsavedSettings(dialog), { send: hasSent }, dialog.closed.signal);
    const views = [report.then((found) => reportView(dialog, found, hasSent)), pictureView(dialog)].map((view) =>
      view.catch((error: unknown) => [note('problem', messageOf(error))]),
    );
    const [link = [], picture = []] = await Promise.all(views);
    // Wrong settings fail both in the same words.
    return picture[0]?.text() === link[0]?.text() ? link : [...picture, ...link];
  };
  const test = busyButton(dialog.node._('node.test'), 'stethoscope', async () => {
    await showResult(findings);
    $('#gevi-test').get(0)?.scrollIntoView({ block: 'start' });
  });
  $('#gevi-test').append(test, send.row.attr('data-transports', 'telnet'));
}

function listCameras(dialog: Dialog): void {
  let devices: Promise<Worded<DeviceChoices>> | undefined;
  dialog.watch(['transport', 'host', 'port', 'token', 'inventoryFile'], () => (devices = undefined));
  const unsaved = { list: () => (devices ??= viewOf(undefined, 'devices', {}, unsavedSettings(dialog))) };
  pickFrom(
    $('#gevi-test-camera'),
    deviceSearch(unsaved, () => 'camera'),
  );
  pickFrom(
    dialog.input('hearCameras'),
    deviceSearch(unsaved, () => 'camera', { byNumber: true, isList: true }),
  );
}

function guardVideoPassword(dialog: Dialog): void {
  const snapshotHost = (): string => dialog.text('snapshotUrl').replace(/(?<=\/\/[^/?#]*)[/?#].*/, '');
  // Without an RTSP host, a G-Core is asked for its streams itself.
  const recorder = (): string =>
    dialog.text('rtspHost') || (dialog.text('product') === 'gcore' ? dialog.text('host') : '');
  const stored = { snapshotHost: snapshotHost(), rtspHost: dialog.text('rtspHost') };
  guardPassword(
    dialog,
    'videoPassword',
    ['product', 'host', 'rtspHost', 'snapshotUrl'],
    () => `${recorder()} ${snapshotHost()}`,
    () =>
      snapshotHost() !== '' && snapshotHost() === stored.snapshotHost && dialog.text('rtspHost') === stored.rtspHost,
  );
}

export function prepareServerDialog(dialog: Dialog): void {
  listCameras(dialog);
  addTestButton(dialog);
  addUploads(dialog);
  followTransport(dialog);
  $('#gevi-standby').prop('open', dialog.text('standbyHost') !== '');
  guardPassword(dialog, 'token', ['host', 'port', 'eventsUrl', 'standbyHost', 'standbyPort', 'standbyEventsUrl']);
  guardVideoPassword(dialog);
}

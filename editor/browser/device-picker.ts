import type { Device } from '../../src/actions/devices';
import type { DeviceKind } from '../../src/actions/device-kinds';
import type { Worded } from '../../src/common/messages';
import type { DeviceChoices } from '../api/api-types';
import type { ServerChoice } from './api';
import { pickFrom, searchIn, type Choice } from './completions';
import type { Dialog } from './dialog';
import { textOf } from './dom';
import { t, type CompletionSearch } from './red';

/** A name goes into the field where it can stand for its device; otherwise the number does. */
function choicesOf(devices: Device[], byNumber: boolean): Choice[] {
  const uses = new Map<string, number>();
  for (const { name } of devices) uses.set(name.toLowerCase(), (uses.get(name.toLowerCase()) ?? 0) + 1);
  return devices.map(({ number, name, location }) => {
    const isUsable = !byNumber && uses.get(name.toLowerCase()) === 1 && !/^\d*$|,|^\$[{(]/.test(name);
    return {
      value: isUsable ? name : String(number),
      title: [name || number, location].filter(Boolean).join(' · '),
      detail: String(number),
      name,
    };
  });
}

export function deviceSearch(
  server: { list(name: 'devices'): Promise<Worded<DeviceChoices>> },
  kind: () => DeviceKind | undefined,
  { byNumber = false, isList = false } = {},
): CompletionSearch {
  return searchIn(async () => {
    const wanted = kind();
    if (!wanted) return [];
    const { problem, [wanted]: devices } = await server.list('devices');
    return { choices: choicesOf(devices, byNumber), remark: problem ?? (devices.length === 0 ? t('noDevices') : '') };
  }, isList);
}

export function pickDevice(dialog: Dialog, name: string, kind: DeviceKind, isList = false): void {
  pickFrom(
    dialog.input(name),
    deviceSearch(dialog.server, () => kind, { isList }),
  );
}

/** The presets of the camera that is chosen in another field. */
export function presetSearch(server: ServerChoice, cameraInput: JQuery): CompletionSearch {
  return searchIn(async () => {
    const { camera: cameras, preset: presets, problem } = await server.list('devices');
    const typed = textOf(cameraInput).trim().toLowerCase();
    const number = cameras.find(({ name }) => name.toLowerCase() === typed)?.number ?? Number(typed);
    const own = presets.filter(({ camera }) => typed === '' || camera === undefined || camera === number);
    return { choices: choicesOf(own, false), remark: problem ?? (own.length === 0 ? t('noDevices') : '') };
  });
}

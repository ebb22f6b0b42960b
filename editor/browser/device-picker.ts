import type { Device } from '../../src/actions/devices';
import type { DeviceChoices } from '../api/api-types';
import type { ServerChoice } from './api';
import { pickFrom, searchIn, type Choice } from './completions';
import type { Dialog } from './dialog';
import { textOf } from './dom';
import type { CompletionSearch } from './red';

export type DeviceKind = keyof DeviceChoices;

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
    };
  });
}

export function deviceSearch(
  server: ServerChoice,
  kind: () => DeviceKind | undefined,
  { byNumber = false, isList = false } = {},
): CompletionSearch {
  return searchIn(async () => {
    const wanted = kind();
    return wanted ? choicesOf((await server.list('devices'))[wanted], byNumber) : [];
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
    const { camera: cameras, preset: presets } = await server.list('devices');
    const typed = textOf(cameraInput).trim().toLowerCase();
    const number = cameras.find(({ name }) => name.toLowerCase() === typed)?.number ?? Number(typed);
    return choicesOf(
      presets.filter(({ camera }) => typed === '' || camera === undefined || camera === number),
      false,
    );
  });
}

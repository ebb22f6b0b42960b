import { defineTexts } from '../../src/common/messages';
import type { PtzCommand } from '../../src/control/commands/ptz';
import type { Inventory } from '../../src/inventory/inventory';
import { bothOf, type StatusText } from '../common/status';

export const STATUS = defineTexts('ptz.status', {
  idle: { en: 'idle', de: 'ruhig' },
  pan_left: { en: 'pan left', de: 'links' },
  pan_right: { en: 'pan right', de: 'rechts' },
  tilt_up: { en: 'tilt up', de: 'hoch' },
  tilt_down: { en: 'tilt down', de: 'runter' },
  zoom_in: { en: 'zoom in', de: 'Zoom +' },
  zoom_out: { en: 'zoom out', de: 'Zoom -' },
  focus_near: { en: 'focus near', de: 'Fokus nah' },
  focus_far: { en: 'focus far', de: 'Fokus fern' },
  iris_open: { en: 'iris open', de: 'Blende auf' },
  iris_close: { en: 'iris close', de: 'Blende zu' },
  move: { en: 'move', de: 'fährt' },
  stop: { en: 'stop', de: 'Halt' },
  home: { en: 'home', de: 'Grundpos.' },
  save_preset: { en: ' saved ', de: ' merkt ' },
  clear_preset: { en: ' cleared ', de: ' löscht ' },
  preset: { en: 'preset {number}', de: 'Preset {number}' },
});

export function statusOf({ cameras, request }: PtzCommand, inventory: Inventory): StatusText {
  const names = cameras.map((camera) => inventory.labelOf('camera', camera)).join(', ');
  if (request.command !== 'goto_preset' && request.command !== 'save_preset' && request.command !== 'clear_preset')
    return bothOf(names, ': ', STATUS[request.command === 'release' ? 'stop' : request.command]());
  const { command, preset: number = 0 } = request;
  const name = inventory.presetsOf(cameras[0]).findLast((preset) => preset.number === number)?.name;
  return command === 'goto_preset'
    ? bothOf(names, ' → ', name || STATUS.preset({ number }), number)
    : bothOf(names, STATUS[command](), name || number, number);
}

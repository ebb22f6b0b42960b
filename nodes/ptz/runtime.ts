import { refuseFixedCamera, type PtzRequest } from '../../src/control/ptz/ptz';
import type { Inventory } from '../../src/inventory/inventory';
import { sendAll } from '../../src/site/send-all';
import { annotate } from '../common/msgs';
import { checksFor } from '../common/node-checks';
import type { NodeHost } from '../common/node-host';
import { bothOf } from '../common/status';
import { readRequest, settingsSchema } from '../../src/control/ptz/request';

const PRESET_WORDS = { goto_preset: ' → ', save_preset: ' saved ', clear_preset: ' cleared ' };

function statusOf(cameras: readonly number[], request: PtzRequest, inventory: Inventory): string {
  const names = cameras.map((camera) => inventory.labelOf('camera', camera)).join(', ');
  if (!('preset' in request) || request.command === 'home')
    return bothOf(names, ': ', request.command.replaceAll('_', ' '));
  const { preset } = request;
  const name = inventory.presetsOf(cameras[0]).findLast(({ number }) => number === preset)?.name;
  const unnamed = request.command === 'goto_preset' ? `preset ${preset}` : String(preset);
  return bothOf(names, PRESET_WORDS[request.command], name || unnamed, String(preset));
}

export const checksOf = checksFor(settingsSchema, ({ camera, command, preset }, site) => [
  () => camera !== undefined && refuseFixedCamera(site.inventory.numberOf('camera', camera), site.inventory, site),
  () =>
    camera !== undefined &&
    command?.endsWith('_preset') &&
    site.inventory.presetNumber(site.inventory.numberOf('camera', camera), preset ?? 1),
]);

export function start(host: NodeHost): void {
  const settings = host.settings(settingsSchema);
  const { site, control } = host.useServer();
  const [{ inventory }, { ptz }] = [site, control];
  host.checkNames(checksOf(host.config, site));
  host.onClose(() => ptz.release(host));

  let lastCameras: readonly number[] = [];

  host.onInput(async (msg) => {
    const lastMoved = (): readonly number[] => [...new Set([...ptz.movedBy(host), ...lastCameras])];
    const { cameras, request } = readRequest(settings, msg.payload, inventory, lastMoved);
    lastCameras = cameras;
    const receipts = await sendAll([...cameras], (camera) => ptz.steer(camera, request, host, host.causeOf(msg)));
    const confirmed = receipts.every((receipt) => receipt.confirmed);
    host.status.clearMistake();
    host.status.showActivity(statusOf(cameras, request, inventory), confirmed ? 'green' : 'yellow');
    return annotate(msg, { confirmed });
  });
}

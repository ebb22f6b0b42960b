import type { Lasting } from '../../host/seat';
import { carryOutPtz, ptzSettingsSchema as settingsSchema, readPtz } from '../../src/control/commands/ptz';
import { refuseFixedCamera } from '../../src/control/ptz/ptz';
import { frontOf } from '../common/front';
import { annotate } from '../common/msgs';
import { checksFor, transportCheck } from '../common/node-checks';
import type { NodeHost } from '../common/node-host';
import { STATUS, statusOf } from './status';

export const checksOf = checksFor(settingsSchema, ({ camera, command, preset }, site) => [
  transportCheck(site),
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
  // The owner of the node's moves, which go on through a deploy.
  const mover: Lasting & { lastCameras: readonly number[] } = host.keep(settings, undefined, () => ({
    lastCameras: [],
    close: () => ptz.release(mover),
  }));

  const front = frontOf(host);
  const lastMoved = (): readonly number[] => [...new Set([...ptz.movedBy(mover), ...mover.lastCameras])];

  let showsMove = false;
  const showEndOfMove = (): void => {
    if (!showsMove || ptz.isLedBy(mover)) return;
    showsMove = false;
    host.status.showActivity(STATUS.idle());
  };
  ptz.on('changed', showEndOfMove);
  host.onClose(() => void ptz.off('changed', showEndOfMove));

  host.neverExpires = ({ payload }) => {
    const { request } = readPtz(payload, settings, inventory, front, lastMoved);
    if (request.command === 'move') return request.pan === 0 && request.tilt === 0 && request.zoom === 0;
    return request.command === 'stop' || request.command === 'release';
  };
  host.onInput(async (msg) => {
    const command = readPtz(msg.payload, settings, inventory, front, lastMoved);
    const { cameras, request } = command;
    mover.lastCameras = cameras;
    showsMove = false;
    const { confirmed } = await carryOutPtz(control, command, mover, host.causeOf(msg));
    host.status.clearMistake();
    host.status.showActivity(statusOf(command, inventory), confirmed ? 'green' : 'yellow');
    // A release that has left another move going has not stopped the camera.
    showsMove =
      'limitMs' in request || (request.command === 'release' && cameras.some((camera) => ptz.moving.includes(camera)));
    showEndOfMove();
    return annotate(msg, { confirmed });
  });
}

import { GeviError } from '../common/errors';
import { paramOf } from './compare';
import type { ActionInput, Dialect } from './format';
import { PRODUCT_NAMES, type Action } from './types';

/** What an action does to a monitor, whatever the product. */
export type RouteChange =
  | { command: 'switch'; monitor: number; camera: number; mode?: number }
  | { command: 'clear'; monitor: number }
  | { command: 'copy'; monitor: number; from: number };

function numberAt(action: Action, key: string): number | undefined {
  const value = paramOf(action, key);
  const number = typeof value === 'string' && value !== '' ? Number(value) : value;
  return typeof number === 'number' && Number.isSafeInteger(number) ? number : undefined;
}

function switchOf(action: Action, monitorKey: string, cameraKey: string): RouteChange | undefined {
  const [monitor, camera] = [numberAt(action, monitorKey), numberAt(action, cameraKey)];
  return monitor === undefined || camera === undefined ? undefined : { command: 'switch', monitor, camera };
}

function clearOf(action: Action, monitorKey: string): RouteChange | undefined {
  const monitor = numberAt(action, monitorKey);
  return monitor === undefined ? undefined : { command: 'clear', monitor };
}

export function routeChangeOf(action: Action): RouteChange | undefined {
  switch (action.name) {
    case 'CrossSwitch':
      return switchOf(action, 'VideoOutput', 'VideoInput');
    case 'ViewerConnectLive':
    case 'ViewerConnect':
    case 'ViewerConnected':
      return switchOf(action, 'Viewer', 'Channel');
    case 'ClearVideoOutput':
      return clearOf(action, 'VideoOutput');
    case 'ViewerClear':
    case 'ViewerCleared':
      return clearOf(action, 'Viewer');
    case 'CopyCameraOnMonitor': {
      const [from, monitor] = [numberAt(action, 'SourceOutput'), numberAt(action, 'TargetOutput')];
      return from === undefined || monitor === undefined ? undefined : { command: 'copy', monitor, from };
    }
    default:
      return undefined;
  }
}

export function canCopyMonitors({ catalog, product }: Dialect): boolean {
  return catalog.isNative('CopyCameraOnMonitor', product);
}

/** In GeViSoft's words; sending translates it for a recorder. */
export function actionForRoute(change: RouteChange, { catalog, product }: Dialect): ActionInput {
  switch (change.command) {
    case 'switch': {
      const { camera, monitor, mode = 0 } = change;
      if (mode !== 0 && !catalog.isNative('CrossSwitch', product)) {
        const problem = `${PRODUCT_NAMES[product]} has no equivalent of switch mode ${mode}. Leave the mode out.`;
        throw new GeviError('NOT_SUPPORTED', problem);
      }
      return { name: 'CrossSwitch', params: { VideoInput: camera, VideoOutput: monitor, SwitchMode: mode } };
    }
    case 'clear':
      return { name: 'ClearVideoOutput', params: { VideoOutput: change.monitor } };
    case 'copy':
      return { name: 'CopyCameraOnMonitor', params: { SourceOutput: change.from, TargetOutput: change.monitor } };
  }
}

import { GeviError } from '../common/errors';
import { paramReader } from './compare';
import type { ActionInput, Dialect } from './format';
import { TEXTS } from './texts';
import { PRODUCT_NAMES, type Action, type ParamReader } from './types';

/** What an action does to a monitor, whatever the product. */
export type RouteChange =
  | { command: 'switch'; monitor: number; camera: number; mode?: number }
  | { command: 'clear'; monitor: number }
  | { command: 'copy'; monitor: number; from: number };

function numberAt(read: ParamReader, key: string): number | undefined {
  const value = read(key);
  const number = typeof value === 'string' && value !== '' ? Number(value) : value;
  return typeof number === 'number' && Number.isSafeInteger(number) ? number : undefined;
}

function switchOf(read: ParamReader, monitorKey: string, cameraKey: string, mode?: number): RouteChange | undefined {
  const [monitor, camera] = [numberAt(read, monitorKey), numberAt(read, cameraKey)];
  return monitor === undefined || camera === undefined ? undefined : { command: 'switch', monitor, camera, mode };
}

function clearOf(read: ParamReader, monitorKey: string): RouteChange | undefined {
  const monitor = numberAt(read, monitorKey);
  return monitor === undefined ? undefined : { command: 'clear', monitor };
}

export function routeChangeOf(action: Action, dialect: Dialect): RouteChange | undefined {
  const read = paramReader(action, dialect);
  switch (action.name) {
    case 'CrossSwitch':
      return switchOf(read, 'VideoOutput', 'VideoInput', numberAt(read, 'SwitchMode'));
    case 'ViewerConnectLive':
    case 'ViewerConnect':
    case 'ViewerConnected':
      return switchOf(read, 'Viewer', 'Channel');
    case 'ClearVideoOutput':
      return clearOf(read, 'VideoOutput');
    case 'ViewerClear':
    case 'ViewerCleared':
      return clearOf(read, 'Viewer');
    case 'CopyCameraOnMonitor': {
      const [from, monitor] = [numberAt(read, 'SourceOutput'), numberAt(read, 'TargetOutput')];
      return from === undefined || monitor === undefined ? undefined : { command: 'copy', monitor, from };
    }
    default:
      return undefined;
  }
}

/** What a recorder's viewer reports once it has carried a command out. */
export function viewerReportFor(command: Action, dialect: Dialect): Action | undefined {
  const change = /^Viewer(Connect|ConnectLive|Clear)$/.test(command.name) ? routeChangeOf(command, dialect) : undefined;
  if (change?.command === 'switch')
    return { name: 'ViewerConnected', params: { Viewer: change.monitor, Channel: change.camera } };
  return change && { name: 'ViewerCleared', params: { Viewer: change.monitor } };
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
        throw new GeviError('NOT_SUPPORTED', TEXTS.noSwitchMode({ product: PRODUCT_NAMES[product], mode }));
      }
      return { name: 'CrossSwitch', params: { VideoInput: camera, VideoOutput: monitor, SwitchMode: mode } };
    }
    case 'clear':
      return { name: 'ClearVideoOutput', params: { VideoOutput: change.monitor } };
    case 'copy':
      return { name: 'CopyCameraOnMonitor', params: { SourceOutput: change.from, TargetOutput: change.monitor } };
  }
}

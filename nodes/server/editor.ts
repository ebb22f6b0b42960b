import { dialogHooks } from '../../editor/browser/dialog';
import { asText } from '../../editor/browser/dom';
import { watchNodes } from '../../editor/browser/node-checker';
import { addSidebar } from '../../editor/browser/sidebar/sidebar';
import { translateStatuses } from '../../editor/browser/statuses';
import { CHECKED, numberBetween, validHost, validSnapshotUrl } from '../../editor/browser/validators';
import { prepareServerDialog } from './editor-dialog';

let removers: (() => void)[] = [];

RED.nodes.registerType('gevi-server', {
  category: 'config',
  icon: 'gevi-server.svg',
  defaults: {
    name: { value: '' },
    product: { value: 'gevisoft' },
    transport: { value: 'telnet' },
    host: { value: '', validate: validHost },
    port: { value: '', validate: numberBetween(1, 65535) },
    standbyHost: { value: '', validate: validHost },
    standbyPort: { value: '', validate: numberBetween(1, 65535) },
    standbyEventsUrl: { value: '' },
    sendTo: { value: 'active' },
    failbackAfter: { value: '', validate: numberBetween(0, 86_400) },
    tls: { value: '', type: 'tls-config', required: false },
    eventsUrl: { value: '' },
    protoDir: { value: '' },
    inventoryFile: { value: '' },
    setupFile: { value: '' },
    catalogFile: { value: '' },
    inventoryEncoding: { value: '' },
    setupEncoding: { value: '' },
    auditFile: { value: '' },
    terminator: { value: '' },
    encoding: { value: 'windows-1252' },
    argumentForm: { value: 'auto' },
    replyMode: { value: 'auto' },
    replyPattern: { value: '' },
    replyDeadline: { value: '', validate: numberBetween(10, 600_000) },
    heartbeat: { value: '', validate: numberBetween(0, 86_400) },
    hearActions: { value: '' },
    hearCameras: { value: '' },
    bindings: { value: '' },
    journalDays: { value: '', validate: numberBetween(0, 36_500) },
    settleTime: { value: '', validate: numberBetween(0, 60_000) },
    staleAfter: { value: '', validate: numberBetween(1, Number.MAX_SAFE_INTEGER) },
    ptzFullSpeed: { value: '', validate: numberBetween(1, 1_000_000) },
    contactStates: { value: '' },
    rtspHost: { value: '' },
    rtspTimeZone: { value: '' },
    snapshotUrl: { value: '', validate: validSnapshotUrl },
    videoTls: { value: '', type: 'tls-config', required: false },
    ffmpegPath: { value: '' },
    pictureDeadline: { value: '', validate: numberBetween(100, 600_000) },
    checked: CHECKED,
  },
  credentials: { token: { type: 'password' }, videoUser: { type: 'text' }, videoPassword: { type: 'password' } },
  label() {
    return this.name || (this.transport === 'simulator' ? this._('node.simulator') : asText(this.host) || '127.0.0.1');
  },
  ...dialogHooks(prepareServerDialog, 'node-config-input'),
  onpaletteadd: () => (removers = [addSidebar(), watchNodes(), translateStatuses()]),
  onpaletteremove: () => removers.forEach((remove) => remove()),
});

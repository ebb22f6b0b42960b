import { dialogHooks } from '../../editor/browser/dialog';
import { asText } from '../../editor/browser/dom';
import { watchNodes } from '../../editor/browser/node-checker';
import { validated } from '../../editor/browser/problems';
import { addSidebar } from '../../editor/browser/sidebar/sidebar';
import { translateStatuses } from '../../editor/browser/statuses';
import { numberBetween, timeBetween, validHost, validPort, validSnapshotUrl } from '../../editor/browser/validators';
import { prepareServerDialog } from './editor-dialog';

let removers: (() => void)[] = [];

RED.nodes.registerType('gevi-server', {
  category: 'config',
  icon: 'gevi-server.svg',
  defaults: validated({
    name: { value: '' },
    product: { value: 'gevisoft' },
    transport: { value: 'telnet' },
    host: { value: '', check: validHost },
    port: { value: '', check: validPort },
    standbyHost: { value: '', check: validHost },
    standbyPort: { value: '', check: validPort },
    standbyEventsUrl: { value: '' },
    sendTo: { value: 'active' },
    failbackAfter: { value: '', check: timeBetween(0, 86_400, 's') },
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
    replyDeadline: { value: '', check: timeBetween(10, 600_000, 'ms') },
    heartbeat: { value: '', check: timeBetween(0, 86_400, 's') },
    hearActions: { value: '' },
    hearCameras: { value: '' },
    bindings: { value: '' },
    journalDays: { value: '', check: timeBetween(0, 36_500, 'd') },
    settleTime: { value: '', check: timeBetween(0, 60_000, 'ms') },
    staleAfter: { value: '', check: timeBetween(1, Number.MAX_SAFE_INTEGER, 's') },
    ptzFullSpeed: { value: '', check: numberBetween(1, 1_000_000) },
    contactStates: { value: '' },
    rtspHost: { value: '' },
    rtspTimeZone: { value: '' },
    snapshotUrl: { value: '', check: validSnapshotUrl },
    videoTls: { value: '', type: 'tls-config', required: false },
    ffmpegPath: { value: '' },
    pictureDeadline: { value: '', check: timeBetween(100, 600_000, 'ms') },
  }),
  credentials: { token: { type: 'password' }, videoUser: { type: 'text' }, videoPassword: { type: 'password' } },
  label() {
    return this.name || (this.transport === 'simulator' ? this._('node.simulator') : asText(this.host) || '127.0.0.1');
  },
  ...dialogHooks(prepareServerDialog, 'node-config-input'),
  onpaletteadd: () => (removers = [addSidebar(), watchNodes(), translateStatuses()]),
  onpaletteremove: () => removers.forEach((remove) => remove()),
});

// Which properties of a server node concern what. Any that is not listed here concerns the link.
import { isBlank } from '../src/common/validation';

/** Node-RED's own, and the editor's. */
const NO_SETTINGS = ['id', 'type', 'z', 'g', 'd', 'info', 'checked', 'credentials'];

const VIDEO_SETTINGS = ['snapshotUrl', 'videoTls', 'ffmpegPath', 'pictureDeadline'];

/** A running site takes these on. */
const SITE_SETTINGS = [
  ...['name', 'inventoryFile', 'inventoryEncoding', 'catalogFile', 'setupFile', 'setupEncoding', 'auditFile'],
  ...['ptzFullSpeed', 'contactStates', 'staleAfter', 'journalDays', 'settleTime', 'rtspHost', 'rtspTimeZone'],
];

const NOT_OF_THE_LINK = new Set([...NO_SETTINGS, ...VIDEO_SETTINGS, ...SITE_SETTINGS]);

/** Saving the dialog adds these to a node that lacks them, such as one of an earlier release. */
const DIALOG_DEFAULTS = new Map(
  Object.entries({
    product: 'gevisoft',
    transport: 'telnet',
    encoding: 'windows-1252',
    argumentForm: 'auto',
    replyMode: 'auto',
    sendTo: 'active',
  }),
);

/** Equal for two deploys if the link of the first serves the second. The dialog saves an absent property as blank. */
export function linkKeyOf(config: Record<string, unknown>, secrets: object): object {
  const given = Object.entries(config)
    .filter(([name, value]) => !NOT_OF_THE_LINK.has(name) && !name.startsWith('_') && !isBlank(value))
    .filter(([name, value]) => DIALOG_DEFAULTS.get(name) !== value)
    .map(([name, value]): [string, unknown] => [name, typeof value === 'number' ? String(value) : value]);
  return { settings: Object.fromEntries(given), secrets };
}

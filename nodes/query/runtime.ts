import { z } from 'zod';
import { inWords, LANGUAGES, setting, worded, type Message } from '../../src/common/messages';
import { readPayload, showPayload, wordIn } from '../../src/common/payload';
import { required, withPayload } from '../../src/common/payload-fields';
import { isList, isRecord } from '../../src/common/records';
import { unusedFields } from '../../src/common/unused';
import { choice, field, isBlank, validate } from '../../src/common/validation';
import { quoted } from '../../src/common/wording';
import { fieldsOfView, querySite, SITE_VIEWS, type SiteView } from '../../src/control/queries';
import { findEntries, reportOf } from '../../src/control/journal/query';
import { REPORT_FORMATS } from '../../src/control/journal/report/report';
import { referenceSchema } from '../../src/inventory/references';
import { deviceCheck, checksFor } from '../common/node-checks';
import type { NodeHost } from '../common/node-host';
import { TEXTS as NODES } from '../common/texts';
import { TEXTS } from './texts';

const selectSchema = z.object({ select: field(choice(SITE_VIEWS).optional()) });
const settingsSchema = selectSchema.extend({
  camera: referenceSchema,
  format: field(choice(REPORT_FORMATS).optional()),
  language: field(choice(LANGUAGES).optional()),
});
type Settings = z.infer<typeof settingsSchema>;

const COMMON_FIELDS = ['select', 'camera', 'types', 'start', 'end', 'limit', 'offset', 'month', 'format'];

const takesCamera = (view: SiteView): boolean => fieldsOfView(view).includes('camera');

/** Most bare payloads only trigger the node. These do not: another view's name, broken JSON, a list of cameras, a month and a format. */
function isMeantForUs(payload: unknown, view: SiteView, { camera }: Settings): boolean {
  const lacksCamera = takesCamera(view) && camera === undefined;
  if (view === 'report' && typeof payload === 'string' && /^\s*(?:\d{4}-\d\d|html|xlsx|csv)\s*$/i.test(payload))
    return true;
  if (isList(payload)) return lacksCamera && ['number', 'string'].includes(typeof payload[0]);
  if (typeof payload !== 'string' || lacksCamera) return false;
  return payload.trimStart().startsWith('{') || SITE_VIEWS.some((other) => other !== view && other === wordIn(payload));
}

function unusedIn(payload: unknown, view: SiteView, settings: Settings): Message[] {
  if (!isRecord(payload))
    return isMeantForUs(payload, view, settings) ? [TEXTS.payloadNotUsed({ payload: showPayload(payload) })] : [];
  // An event or an alarm's change that triggers the node was not written for it.
  if ('id' in payload) return [];
  const used = ['select', ...fieldsOfView(view, withPayload(settings, payload))];
  const overridden = Object.entries<unknown>(settings)
    .filter(([name, value]) => used.includes(name) && value !== undefined && !isBlank(payload[name]))
    .filter(([name, value]) => wordIn(payload[name]) !== wordIn(value))
    .map(([name]) => TEXTS.setInNode({ name: quoted(name) }));
  return [...overridden, ...unusedFields(payload, used, [...COMMON_FIELDS, ...fieldsOfView(view)])];
}

export const checksOf = checksFor(settingsSchema, ({ select = 'stream', camera }, site) =>
  takesCamera(select) ? [deviceCheck(site, 'camera', camera)] : [],
);

export function start(host: NodeHost): void {
  const settings = host.settings(settingsSchema);
  const server = host.useServer();
  const warn = (warning: Message): void => host.node.warn(inWords(warning));
  for (const name of ['camera', 'format', 'language'] as const)
    if (settings.select && settings[name] !== undefined && !fieldsOfView(settings.select).includes(name))
      host.warnOnce(NODES.settingNotUsed({ name: setting(name), other: setting('select'), value: settings.select }));

  host.onInput(async (msg) => {
    const payload = readPayload(msg.payload);
    // An inject node's timestamp is no camera.
    const args = withPayload(
      settings,
      typeof payload === 'number' && payload >= 2 ** 31 ? undefined : payload,
      settings.select === undefined ? 'select' : 'camera',
    );
    const select = required(validate(selectSchema, args, 'BAD_INPUT', 'msg.payload').select, 'select', payload);
    unusedIn(payload, select, settings).forEach(host.warnOnce);
    if (select === 'cameras' || select === 'monitors') await server.site.deviceLoader.refresh();
    if (select === 'report') {
      const { content, filename, title, description, warnings } = await reportOf(server, args);
      warnings.forEach(warn);
      // As a file node and a mail node take them.
      return Object.assign(msg, {
        payload: content,
        filename,
        description,
        topic: isBlank(msg.topic) ? title : msg.topic,
      });
    }
    msg.payload =
      select === 'journal' ? await findEntries(server, args, warn) : worded(querySite(server, select, args));
    return msg;
  });
}

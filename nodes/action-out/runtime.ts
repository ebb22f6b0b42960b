import { Catalog } from '../../src/actions/catalog';
import { toCommand } from '../../src/actions/command';
import type { Dialect } from '../../src/actions/format';
import { shownText } from '../../src/actions/masking';
import { Spelled } from '../../src/actions/write-value';
import { actionOutSchema, type ActionOutSettings } from '../../src/mappings/flows/node-settings';
import { constantOf, isEmptyRow, isEvaluated } from '../../src/mappings/flows/param-rows';
import { sendAll } from '../../src/site/send-all';
import type { Site } from '../../src/site/site';
import { annotate } from '../common/msgs';
import type { NodeHost } from '../common/node-host';
import { checksFor, refuseMask } from '../common/node-checks';
import type { Check } from '../../host/node-checks';
import { doubtAction } from '../common/slips';
import { Composer, type Writer } from './compose';
import { Mirror } from './mirror';
import { rowReader } from './row-values';

function startSending(host: NodeHost, settings: ActionOutSettings): void {
  const readRows = rowReader(host, settings.params);
  const { traffic } = host.useServer().site;
  const composer = new Composer(traffic, settings, host.warnOnce);
  host.onInput(async (msg) => {
    const commands = composer.commandsFor(msg, await readRows(msg));
    const cause = host.causeOf(msg);
    const receipts = await sendAll(commands, (command) => traffic.send(command, cause));
    const confirmed = receipts.every((receipt) => receipt.confirmed);
    host.status.showActivity(commands.at(-1)?.name ?? '', confirmed ? 'green' : 'yellow');
    return annotate(msg, { confirmed, sent: commands.map(shownText) });
  });
}

/** A mirror works even where its server node does not, as when an import could not know the address. */
function startMirroring(host: NodeHost, settings: ActionOutSettings): void {
  const readRows = rowReader(host, settings.params);
  const product = host.productOfBrokenServer();
  const server = product ? undefined : host.useServer();
  const dialect: Dialect = { product: product ?? 'gevisoft', catalog: Catalog.builtIn, argumentForm: 'auto' };
  const writer: Writer = server?.site.traffic ?? {
    dialect,
    prepare: (input, origin) => toCommand(input, dialect, origin),
  };
  const composer = new Composer(writer, settings, host.warnOnce);
  const mirror = new Mirror(host, server?.control.mirrorCheck, settings.mirrorWindow);
  host.onInput(async (msg) => mirror.reflect(msg, composer.commandsFor(msg, await readRows(msg))));
}

/** Only what the editor sets can be judged, since a payload may bring the rest. */
function settingsChecks(settings: ActionOutSettings, site: Site): Check[] {
  const { traffic, inventory } = site;
  if (!settings.mirror) refuseMask(settings.params);
  const fixed = settings.params.filter((row) => !isEmptyRow(row) && !isEvaluated(row));
  const values = fixed.map((row): [string, unknown] => [row.name, constantOf(row)]);
  const composer = new Composer(traffic, settings);
  const isSettled = settings.action !== '' && settings.ignorePayload && !settings.params.some(isEvaluated);
  const empty = settings.params.filter(isEmptyRow).map(({ name }): [string, unknown] => [name, undefined]);
  const names = values.flatMap(([name, value]) => {
    const kind = traffic.dialect.catalog.deviceKindOf(settings.action, traffic.dialect.product, name);
    return kind && typeof value === 'string' && !/^\s*\d+\s*$/.test(value) ? () => inventory.numberOf(kind, value) : [];
  });
  const params = Object.fromEntries(
    values.flatMap(([name, value]) => (value instanceof Spelled ? [[name, value.value]] : [])),
  );
  return [
    ...(isSettled ? [() => composer.commandsFor({}, [...values, ...empty])] : names),
    () => doubtAction({ name: settings.action, params }, site),
  ];
}

export const checksOf = checksFor(actionOutSchema, settingsChecks);

export function start(host: NodeHost): void {
  const settings = host.settings(actionOutSchema);
  (settings.mirror ? startMirroring : startSending)(host, settings);
}

import { ServerChoice, serverNodes } from '../api';
import { element, textOf } from '../dom';
import { t } from '../red';
import { HeldRecords } from './held-records';
import { LivePanel } from './live-panel';
import { MappingsPanel } from '../mappings/panel';
import { TestsPanel } from '../tests/panel';

const TAB_ID = 'geutebrueck';
const UPDATE_MS = 500;
/** Several Node-REDs can share a host and port, below different roots. */
const storageKey = (): string => `geviflow-server ${location.pathname}`;
/** Held records change seldom. */
const UPDATES_PER_RECORDS = 4;

function listServers(select: JQuery): void {
  const servers = serverNodes().map(({ id, name, host }) => ({
    id,
    label: name || (typeof host === 'string' && host) || id,
  }));
  const state = JSON.stringify(servers);
  if (select.data('servers') === state) return;
  const withId = (wanted: string | null): (typeof servers)[number] | undefined =>
    servers.find(({ id }) => id === wanted);
  const chosen = withId(textOf(select)) ?? withId(localStorage.getItem(storageKey())) ?? servers[0];
  select
    .data('servers', state)
    .empty()
    .append(servers.map(({ id, label }) => new Option(label, id)))
    .val(chosen?.id ?? '')
    .trigger('change');
}

/** Adds the sidebar tab, and returns the function that removes it. */
export function addSidebar(): () => void {
  const select = element('select').attr('title', t('server'));
  // Only the user's own choice fires `input`.
  select.on('input', () => localStorage.setItem(storageKey(), textOf(select)));
  const server = new ServerChoice(select);
  const panels = { live: new LivePanel(server), mappings: new MappingsPanel(server), tests: new TestsPanel(server) };
  const records = new HeldRecords();
  const tabList = element('ul');
  const content = element('div', 'gevi-sidebar').append(
    element('div', 'red-ui-sidebar-header').append(select),
    records.view,
    element('div').append(tabList),
    panels.live.view,
    panels.mappings.view,
    panels.tests.view,
  );
  RED.sidebar.addTab({
    id: TAB_ID,
    label: 'Geutebrück',
    name: 'Geutebrück',
    iconClass: 'fa fa-video-camera',
    content,
    enableOnEdit: true,
  });

  const onchange = ({ id }: { id: string }): void =>
    Object.entries(panels).forEach(([name, { view }]) => view.toggle(id === `gevi-${name}`));
  const tabs = RED.tabs.create({ element: tabList, onchange });
  for (const name of Object.keys(panels)) tabs.addTab({ id: `gevi-${name}`, label: t(`tabs.${name}`) });
  const resizing = new ResizeObserver(() => tabs.resize());
  content.each((_, node) => resizing.observe(node));

  // One request at a time, and none while nobody looks; the runtime then stops recording too.
  let isUpdating = false;
  let updates = 0;
  const timer = setInterval(() => {
    if (isUpdating || document.hidden || !content.is(':visible') || content.width() === 0) return;
    listServers(select);
    if (panels.mappings.view.is(':visible')) panels.mappings.update();
    if (panels.tests.view.is(':visible')) panels.tests.update();
    isUpdating = true;
    void (async () => {
      if (panels.live.view.is(':visible')) await panels.live.update();
      if (updates++ % UPDATES_PER_RECORDS === 0) await records.update();
    })().finally(() => (isUpdating = false));
  }, UPDATE_MS);

  return () => {
    clearInterval(timer);
    panels.mappings.close();
    panels.tests.close();
    resizing.disconnect();
    RED.sidebar.removeTab(TAB_ID);
  };
}

import { getOrCreate } from '../../../src/common/collections';
import { serverNodes, type ServerChoice } from '../api';
import { element, note } from '../dom';
import { t } from '../red';
import { isGevisoft } from './canvas';
import { watchStamps } from './restamping';
import { SetupPanel } from './setup-panel';

const FLOW_EVENTS = ['nodes', 'groups', 'junctions', 'links', 'flows'].flatMap((kind) =>
  ['add', 'change', 'remove'].map((what) => `${kind}:${what}`),
);

/** Shows the setup of the chosen GeViSoft. Each has a panel of its own, so nothing of one can reach another. */
export class MappingsPanel {
  readonly view = element('div', 'gevi-panel');
  private readonly panels = new Map<string, SetupPanel>();
  private readonly stopStamping = watchStamps();
  /** While the flows have no GeViSoft: the id that an import will give its server node. */
  private spareId = RED.nodes.id();
  private flowChanges = 0;
  private shown: SetupPanel | string | undefined;

  constructor(private readonly server: ServerChoice) {
    for (const event of FLOW_EVENTS) RED.events.on(event, this.countChange);
    server.onChange(() => {
      if (this.view.is(':visible')) this.update();
    });
  }

  /** While the panel is visible. */
  update(): void {
    const wanted = this.wanted();
    if (wanted !== this.shown) {
      this.view.children().detach();
      this.view.append(typeof wanted === 'string' ? note('note', wanted) : wanted.view);
      this.shown = wanted;
    }
    if (typeof wanted !== 'string') wanted.update();
  }

  close(): void {
    this.stopStamping();
    for (const event of FLOW_EVENTS) RED.events.off(event, this.countChange);
  }

  private readonly countChange = (): void => {
    this.flowChanges++;
  };

  /** The panel to show, or why there is none. */
  private wanted(): SetupPanel | string {
    if (!RED.user.hasPermission('gevi.write')) return t('notAllowed');
    const { node } = this.server;
    if (node && isGevisoft(node)) return this.panelOf(node.id);
    if (serverNodes().some(isGevisoft)) return t('chooseGevisoft');
    if (RED.nodes.node(this.spareId)) this.spareId = RED.nodes.id();
    return this.panelOf(this.spareId);
  }

  private panelOf(id: string): SetupPanel {
    return getOrCreate(this.panels, id, () => new SetupPanel(id, this.server, () => this.flowChanges));
  }
}

import { ServerChoice } from './api';
import { closeList } from './completions';
import { asText, note, textOf } from './dom';
import { problemsOf, problemWith } from './problems';
import type { EditorNode, NodeDefinition, Property } from './red';

const LONGEST_HOLD_MS = 5000;

function stateOf(input: JQuery): string {
  return input.is(':checkbox') ? String(input.is(':checked')) : JSON.stringify(input.val());
}

/** One open edit dialog. It writes back only what the user has changed, so opening and saving alters no flow. */
export class Dialog {
  readonly server: ServerChoice;
  /** Ends requests that are still waiting when the dialog closes. */
  readonly closed = new AbortController();
  private readonly initial = new Map<JQuery, string>();
  private readonly savers: (() => void)[] = [];

  constructor(
    readonly node: EditorNode,
    private readonly prefix: string,
  ) {
    this.server = new ServerChoice(this.input('server'));
    for (const [name, property] of Object.entries({ ...node._def.credentials, ...node._def.defaults } as Record<
      string,
      Property
    >)) {
      const input = this.input(name);
      if (input.length === 0) continue;
      if (input.is('select') && !property.type && input.prop('selectedIndex') === -1) input.val(asText(property.value));
      if (Array.isArray(node[name])) input.val(asText(node[name]));
      if (input.is(':checkbox') && typeof node[name] === 'string') input.prop('checked', node[name] === 'true');
      // Node-RED may preselect a config node, and that is then a change.
      if (!input.is('select') || !property.type || textOf(input) === (asText(node[name]) || '_ADD_'))
        this.initial.set(input, stateOf(input));
    }
  }

  input(name: string): JQuery {
    return $(`#${this.prefix}-${name}`);
  }

  text(name: string): string {
    return textOf(this.input(name)).trim();
  }

  /** Its properties as the form has them. */
  get config(): Record<string, string> {
    const valueOf = (name: string): string =>
      this.input(name).is(':checkbox') ? String(this.isChecked(name)) : this.text(name).replace(/^_ADD_$/, '');
    return Object.fromEntries(Object.keys(this.node._def.defaults).map((name) => [name, valueOf(name)]));
  }

  isChecked(name: string): boolean {
    return this.input(name).is(':checked');
  }

  /** Now, and whenever one of the inputs changes. */
  watch(names: string[], update: () => void): void {
    for (const name of names) this.input(name).on('change input', update);
    update();
  }

  isWrong(name: string): boolean {
    return this.input(name).length > 0 && problemWith(this.node, name, this.text(name)) !== undefined;
  }

  /** A row with a wrong value stays within reach. */
  showRow(name: string, isShown: boolean): void {
    this.input(name)
      .closest('.form-row')
      .toggle(isShown || this.isWrong(name));
  }

  /** A property that has no single input. */
  property(name: string, read: () => unknown): void {
    const before = JSON.stringify(read());
    this.savers.push(() => {
      if (JSON.stringify(read()) !== before) this.node[name] = read();
    });
  }

  save(): void {
    for (const save of this.savers) save();
    // Node-RED reads the inputs next, and would turn a property that was left out into an empty one.
    for (const [input, state] of this.initial) if (stateOf(input) === state) input.removeAttr('id');
  }
}

/** Node-RED saves a dialog at once, even while pasted text is still being taken apart. */
function holdDone({ server, closed }: Dialog): void {
  const hold = (event: Event): void => {
    const form = $('.red-ui-tray').last().find('.gevi-form');
    if (form.length === 0 || $('#node-config-dialog-ok').length > 0) return;
    const chosen = $('.red-ui-autoComplete-container a:focus').trigger('click');
    // A field reports its change when it is left.
    if (event.type === 'keydown') form.find('input:focus').trigger('change');
    if (server.pending.size === 0 && chosen.length === 0) return;
    event.preventDefault();
    event.stopImmediatePropagation();
    const patience = new Promise((resolve) => setTimeout(resolve, LONGEST_HOLD_MS));
    void Promise.race([Promise.allSettled(server.pending), patience]).then(() => {
      closeList();
      if (!closed.signal.aborted) $('#node-dialog-ok').trigger('click');
    });
  };
  const options = { capture: true, signal: closed.signal };
  const onKey = (event: KeyboardEvent): void => {
    if (event.key === 'Enter' && (event.ctrlKey || event.metaKey)) hold(event);
  };
  const onClick = (event: MouseEvent): void => {
    if ($(event.target ?? document).is('#node-dialog-ok')) hold(event);
  };
  window.addEventListener('keydown', onKey, options);
  window.addEventListener('click', onClick, options);
}

/** Why the node has its red triangle, until the user starts to mend it. */
function showProblem(dialog: Dialog): void {
  const { node } = dialog;
  for (const name of Object.keys(node._def.defaults))
    if (dialog.isWrong(name)) dialog.input(name).closest('details').prop('open', true);
  const problems = problemsOf(node);
  // A node that was just placed has had no chance yet.
  if (problems.length === 0 || (node.server === '' && !node.geviFindings?.problem)) return;
  const remark = note('problem', problems.join(' ')).addClass('gevi-node-problem');
  $('.red-ui-tray .gevi-form')
    .last()
    .prepend(remark)
    .one('input', () => remark.addClass('gevi-outdated'));
}

type Hooks = Pick<NodeDefinition, 'oneditprepare' | 'oneditsave' | 'oneditcancel' | 'oneditdelete'>;

export function dialogHooks(prepare: (dialog: Dialog) => void, prefix = 'node-input'): Hooks {
  let open: Dialog | undefined;
  const close = (): void => {
    open?.closed.abort();
    delete open?.node.geviDialog;
  };
  return {
    oneditprepare() {
      open = new Dialog(this, prefix);
      // Not enumerable, since Node-RED copies nodes.
      Object.defineProperty(this, 'geviDialog', { value: open, configurable: true });
      prepare(open);
      showProblem(open);
      if (prefix === 'node-input') holdDone(open);
    },
    oneditsave() {
      open?.save();
      close();
    },
    oneditcancel: close,
    oneditdelete: close,
  };
}

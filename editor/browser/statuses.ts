import { STATUS_TOPIC, type StatusWords } from '../../host/status-words';
import { editorLanguage, type EditorNode, type EditorStatus } from './red';

/** Node-RED looks the text up as an i18n key, which may have changed it. */
function belongTogether(node: EditorNode, { text }: EditorStatus, { en }: Partial<StatusWords>): boolean {
  return en !== undefined && (text === en || text === node._(en, { defaultValue: en }));
}

/** Shows the statuses of our nodes in the editor's language. Returns the function that ends this. */
export function translateStatuses(): () => void {
  const statuses = new Map<string, EditorStatus>();
  const translations = new Map<string, Partial<StatusWords>>();
  const idIn = (topic: string): string => topic.slice(topic.indexOf('/') + 1);

  const show = (id: string): void => {
    const [node, status, words = {}] = [RED.nodes.node(id), statuses.get(id), translations.get(id)];
    if (!node || !status) return;
    const shown = belongTogether(node, status, words) ? { ...status, text: words[editorLanguage()] } : status;
    Object.assign(node, { status: shown, dirtyStatus: true, dirty: true });
    RED.view.redrawStatus(node);
  };
  const onStatus = (topic: string, status: EditorStatus): void => {
    const id = idIn(topic);
    if (!RED.nodes.node(id)?.type.startsWith('gevi-')) return;
    statuses.set(id, status);
    // Node-RED's own subscriber may come after this one.
    queueMicrotask(() => show(id));
  };
  const onWords = (topic: string, words: Partial<StatusWords>): void => {
    const id = idIn(topic);
    if (words.en === undefined) translations.delete(id);
    else translations.set(id, words);
    show(id);
  };

  RED.comms.subscribe(`${STATUS_TOPIC}/#`, onWords);
  RED.comms.subscribe('status/#', onStatus);
  return () => {
    RED.comms.unsubscribe(`${STATUS_TOPIC}/#`, onWords);
    RED.comms.unsubscribe('status/#', onStatus);
  };
}

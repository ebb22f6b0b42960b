// Why a node has its red triangle, in the words of its dialog. Node-RED by itself would list the names of properties.
import { getOrCreate } from '../../src/common/collections';
import { asText } from './dom';
import { t, type EditorNode, type Property } from './red';

const forms = new Map<string, JQuery>();

/** In the node's form, which need not be open. */
function labelElement({ type }: EditorNode, name: string): JQuery {
  const form = getOrCreate(forms, type, () =>
    $('<div>').append($.parseHTML($(`script[data-template-name="${type}"]`).html())),
  );
  return form.find(`label[for$="input-${name}"], label:has([id$="input-${name}"]), label:has(+ #gevi-${name})`);
}

/** Without the explanation after its colon. */
export function labelOf(node: EditorNode, name: string): string {
  const key = labelElement(node, name).find('[data-i18n]').attr('data-i18n');
  return key === undefined ? name : node._(key).replace(/: .*/, '');
}

/** A server's address is not read while its transport has no use for it. */
function isUsed(node: EditorNode, name: string): boolean {
  const usedBy = labelElement(node, name).closest('[data-transports]').attr('data-transports')?.split(' ');
  const transport = node.geviDialog?.text('transport') ?? asText(node.transport);
  return !usedBy || transport.startsWith('$') || usedBy.includes(transport || 'telnet');
}

function configProblem(node: EditorNode, { required }: Property, value: unknown): string | undefined {
  const id = asText(value);
  if (id === '' || id === '_ADD_') return required === false ? undefined : t('invalid.notChosen');
  if (id.startsWith('$')) return undefined;
  const config = RED.nodes.node(id);
  if (!config) return t('invalid.gone');
  if (config.d === true && node.d !== true) return t('invalid.disabled');
  if (config.type !== 'gevi-server') return config.valid === false ? t('invalid.config') : undefined;
  return problemsOf(config).join(' ') || undefined;
}

export function problemWith(node: EditorNode, name: string, value: unknown): string | undefined {
  const property = node._def.defaults[name] as Property | undefined;
  const problem = property?.type ? configProblem(node, property, value) : property?.check?.(value, node);
  return problem !== undefined && isUsed(node, name) ? `${labelOf(node, name)}: ${problem}` : undefined;
}

const ownProblems = (node: EditorNode): string[] =>
  Object.keys(node._def.defaults).flatMap((name) => problemWith(node, name, node[name]) ?? []);

/** What the runtime has found counts only where the editor finds nothing, since it would say the same again. */
function findingOf(node: EditorNode): string | undefined {
  const problem = node.geviFindings?.problem;
  return problem !== undefined && ownProblems(node).length === 0 ? problem : undefined;
}

export const problemsOf = (node: EditorNode): string[] => [...ownProblems(node), findingOf(node) ?? []].flat();

/** Node-RED shows a config node's reasons as HTML. */
const verdict = (node: EditorNode, problem: string | undefined): string | true =>
  (node.type === 'gevi-server' ? problem?.replaceAll('<', '‹') : problem) ?? true;

/** The properties as Node-RED takes them. It shows a reason only from a `validate` with two parameters. */
export function validated(properties: Record<string, Property>): Record<string, Property> {
  const withValidate = (name: string, property: Property): Property => ({
    ...property,
    validate(value, _options) {
      return verdict(this, problemWith(this, name, value));
    },
  });
  return {
    ...Object.fromEntries(
      Object.entries(properties).map(([name, property]) => [
        name,
        (property.check ?? property.type) ? withValidate(name, property) : property,
      ]),
    ),
    // Never saved. Node-RED draws its triangle only for a property, so the runtime's finding needs one.
    checked: {
      value: undefined,
      validate(_value, _options) {
        return verdict(this, findingOf(this));
      },
    },
  };
}

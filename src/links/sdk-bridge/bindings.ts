import { GeviError } from '../../common/errors';
import type { Message } from '../../common/messages';
import { didYouMean } from '../../common/nearest';
import { quoted } from '../../common/wording';
import { fieldNamed } from './fields';
import { FIELD_NAMES, OPERATIONS, type Operation, type OperationRule, type ValueName } from './operations';
import type { Field, ProtoMethod } from './proto-folder';
import { TEXTS } from './texts';

/** Where a value goes in a request: into a field of its own, or into one of a message such as `mapping`. */
interface Slot {
  wrapper?: string;
  field: Field;
}

export interface Bound {
  method: ProtoMethod;
  slot(value: ValueName): Slot | undefined;
}

/** A message is the reason why an operation is not bound. */
export type Bindings = Record<Operation, Bound | Message>;

const OVERRIDE = /^(\w+)(?:\.(\w+))?\s*[=:]\s*([\w./]+)$/;

function readOverrides(text: string): Map<string, string> {
  const lines = text
    .split(/[\r\n,;]+/)
    .map((line) => line.trim())
    .filter(Boolean);
  return new Map(
    lines.map((line) => {
      const [, operation = line, value, target = ''] = OVERRIDE.exec(line) ?? [];
      const [name, known] =
        value !== undefined && Object.hasOwn(OPERATIONS, operation) ? [value, FIELD_NAMES] : [operation, OPERATIONS];
      if (target !== '' && Object.hasOwn(known, name))
        return [value === undefined ? operation : `${operation}.${value}`, target];
      const advice = [didYouMean(name, Object.keys(known)), TEXTS.bindingForm()];
      throw new GeviError('BAD_SETTINGS', TEXTS.badBinding({ line: quoted(line) }).and(...advice));
    }),
  );
}

function candidatesFor(
  { service, exact, pattern }: OperationRule,
  methods: ProtoMethod[],
  override: string | undefined,
): ProtoMethod[] {
  if (override !== undefined) {
    return methods.filter(
      ({ name, definition }) =>
        name === override ||
        `.${definition.path.slice(1).replace('/', '.')}`.endsWith(`.${override.replace('/', '.')}`),
    );
  }
  const own = methods.filter((method) => method.service.toLowerCase() === service.toLowerCase());
  const known = own.filter(({ name }) => name === exact);
  return known.length > 0 ? known : own.filter(({ name }) => pattern.test(name));
}

function slotIn(request: Field[], names: string): Slot | undefined {
  const direct = fieldNamed(request, names);
  if (direct) return { field: direct };
  const wrappers = request.filter(({ kind, shape }) => kind === 'message' && shape === 'one');
  const [only, second] = wrappers.flatMap((wrapper) => {
    const field = fieldNamed(wrapper.fields(), names);
    return field ? { wrapper: wrapper.name, field } : [];
  });
  return second ? undefined : only;
}

function bind(operation: Operation, methods: ProtoMethod[], overrides: Map<string, string>): Bound | Message {
  const rule: OperationRule = OPERATIONS[operation];
  const override = overrides.get(operation);
  const [method, ...rivals] = candidatesFor(rule, methods, override);
  if (!method)
    return override === undefined
      ? TEXTS.noMethodFits({ service: rule.service, operation })
      : TEXTS.unknownMethod({ method: override });
  if (rivals.length > 0)
    return TEXTS.severalMethods({
      methods: [method, ...rivals].map((each) => each.definition.path).join(', '),
      operation,
    });
  const slot = (value: ValueName): Slot | undefined =>
    slotIn(method.request, overrides.get(`${operation}.${value}`) ?? FIELD_NAMES[value]);
  const missing = rule.needs.find((value) => !slot(value as ValueName));
  return missing === undefined
    ? { method, slot }
    : TEXTS.methodLacksField({ method: method.name, value: missing, operation });
}

/** Binds by name alone, and only where exactly one method fits. */
export function bindOperations(methods: ProtoMethod[], overrideText: string): Bindings {
  const overrides = readOverrides(overrideText);
  return Object.fromEntries(
    (Object.keys(OPERATIONS) as Operation[]).map((operation) => [operation, bind(operation, methods, overrides)]),
  ) as Bindings;
}

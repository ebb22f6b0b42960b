// What a zod schema finds wrong, as messages.
import { z } from 'zod';
import { joined, setting, verbatim, type Message, type Phrase } from './messages';
import { getOwn, isList } from './records';
import { TYPE_TEXTS, VALUE_TEXTS } from './texts';
import { notSet, unsetVariableIn } from './variables';
import { describe, excerpt, someOf } from './wording';

/** Stands in for zod's own wording, which is English. */
export const STANDARD_ISSUE = 'standard';

const ownIssues = new Map<string, Message>();

/** For the error parameter of a schema, which takes only a string: a token that stands for the message. */
export function issue(message: Message): string {
  const token = `${message.key}#${ownIssues.size}`;
  ownIssues.set(token, message);
  return token;
}

/** For a transform or refinement whose message depends on the value. */
export function refuse(context: Pick<z.RefinementCtx, 'addIssue'>, message: Message, path?: PropertyKey[]): never {
  context.addIssue({ code: 'custom', message: message.key, params: { message }, ...(path && { path }) });
  return z.NEVER;
}

function typeWord(type: string): Phrase {
  return getOwn<() => Message>(TYPE_TEXTS, type)?.() ?? type;
}

function typeOf(value: unknown): string {
  if (value === null || (typeof value === 'number' && !Number.isFinite(value))) return String(value);
  return isList(value) ? 'array' : typeof value;
}

function outOfBounds(found: z.core.$ZodIssueTooSmall | z.core.$ZodIssueTooBig): Message {
  const isLow = found.code === 'too_small';
  const bound = Number(isLow ? found.minimum : found.maximum);
  if (found.origin === 'string') return VALUE_TEXTS[isLow ? 'tooShort' : 'tooLong']({ bound });
  if (found.origin === 'array') return VALUE_TEXTS[isLow ? 'tooFew' : 'tooMany']({ bound });
  if (found.inclusive === false) return VALUE_TEXTS[isLow ? 'above' : 'below']({ bound });
  return VALUE_TEXTS[isLow ? 'atLeast' : 'atMost']({ bound });
}

function expectedOneOf(values: readonly unknown[]): Message {
  const options = values.map((value) => (typeof value === 'string' ? `"${value}"` : String(value))).join('|');
  return values.length === 1 ? VALUE_TEXTS.expected({ option: options }) : VALUE_TEXTS.expectedOneOf({ options });
}

function standardProblem(found: z.core.$ZodIssue): Message {
  switch (found.code) {
    case 'invalid_type':
      return VALUE_TEXTS.wrongType({ expected: typeWord(found.expected), received: typeWord(typeOf(found.input)) });
    case 'invalid_value':
      return expectedOneOf(found.values);
    case 'invalid_union':
      return 'options' in found && isList(found.options) ? expectedOneOf(found.options) : VALUE_TEXTS.invalid();
    case 'too_small':
    case 'too_big':
      return outOfBounds(found);
    case 'unrecognized_keys':
      return VALUE_TEXTS.unknownKeys({ count: found.keys.length, keys: someOf(found.keys.map(describe)) });
    case 'invalid_format':
      return found.format === 'regex' ? VALUE_TEXTS.invalid() : VALUE_TEXTS.wrongFormat({ format: found.format });
    default:
      return VALUE_TEXTS.invalid();
  }
}

function problemIn(found: z.core.$ZodIssue): Message {
  const unset = typeof found.input === 'string' ? unsetVariableIn(found.input) : undefined;
  if (unset) return notSet(unset);
  if (found.code === 'invalid_type' && found.input === undefined) return VALUE_TEXTS.missing();
  const problem =
    (found.code === 'custom' ? (found.params?.message as Message | undefined) : undefined) ??
    ownIssues.get(found.message) ??
    (found.message === STANDARD_ISSUE ? standardProblem(found) : verbatim(excerpt(found.message, 300)));
  return found.code === 'invalid_value'
    ? VALUE_TEXTS.got({ expected: problem, value: describe(found.input) })
    : problem;
}

const ISSUES_SHOWN = 3;

/** The first few, each with its path. Where the input is `ofSettings`, the path names a setting. */
export function explainIssues(issues: readonly z.core.$ZodIssue[], ofSettings: boolean): Message {
  const problems = issues.slice(0, ISSUES_SHOWN).map((found) => {
    const path = excerpt(z.core.toDotPath(found.path));
    return path === '' ? problemIn(found) : problemIn(found).at(ofSettings ? setting(path) : path);
  });
  return joined(problems, '; ');
}

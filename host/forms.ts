// The nodes' dialogs, as the build has read them from each form.html and its texts.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { inWords, type Language, type Reader } from '../src/common/messages';
import { getOwn } from '../src/common/records';
import { TEXTS } from '../src/common/texts';

/** `fields` are those in the rows of a list. */
type Labels = Record<'settings' | 'fields', Record<string, string>>;

interface Form {
  labels: Record<Language, Labels>;
  /** For each setting that only some transports use. */
  transports: Record<string, string[]>;
}

let forms: Record<string, Form> | undefined;

export function formOf(type: string): Form | undefined {
  forms ??= JSON.parse(readFileSync(join(__dirname, 'forms.json'), 'utf8')) as Record<string, Form>;
  return getOwn(forms, type);
}

/** `steps[0].dwell` becomes "Steps, Row 1, Seconds", and `contacts[0]` "Contacts, Entry 1". */
function labelIn({ settings, fields }: Labels, path: string, language: Language): string | undefined {
  const [property = '', ...parts] = path.match(/\[\d+\]|[^.[]+/g) ?? [];
  const label = getOwn(settings, property);
  const partLabel = (part: string): string => {
    if (!part.startsWith('[')) return getOwn(fields, part) ?? part;
    const place = Number(part.slice(1, -1)) + 1;
    return inWords(parts.length > 1 ? TEXTS.row({ row: place }) : TEXTS.entry({ entry: place }), { language });
  };
  return label && [label, ...parts.map(partLabel)].join(', ');
}

/** Someone with the dialog of that node type before them. A setting that it lacks may be one of its server node. */
export function dialogReader(type: string, language: Language): Reader {
  const labelOf = (path: string, ofType: string): string | undefined => {
    const labels = formOf(ofType)?.labels[language];
    return labels && labelIn(labels, path, language);
  };
  return { language, labelOf: (path) => labelOf(path, type) ?? labelOf(path, 'gevi-server') };
}

import { GeviError } from '../../common/errors';
import { isSecretName, MASK } from '../../common/secrets';
import { labelled } from '../paths';
import { isSecret } from '../secrets';
import { withChildren, type Entry, type Folder } from '../tree';

export function maskWithoutValue(): GeviError {
  const advice = 'Give the real value, or the file that has it as the base (--base).';
  return new GeviError('BAD_EDIT', `it holds the mask ${MASK}, and there is no real value to keep. ${advice}`);
}

/** The entry that a mask stands for. Where no secret is expected, the same signs are ordinary text. */
export function unmask(name: string, base: Entry | undefined): Entry {
  if (base && isSecret(base)) return base;
  if (isSecretName(name) || name.endsWith('Action')) throw maskWithoutValue();
  return { type: base?.type === 'string8' ? 'string8' : 'string', name, value: MASK };
}

/** For a setup that came as bytes: puts back each secret of `base` that a mask stands in for. */
export function keepSecrets(parent: Folder, base: Folder): Folder {
  const inBase = labelled(base);
  const children = [...labelled(parent)].map(([label, child]) => {
    const original = inBase.get(label);
    if (child.type === 'folder') return original?.type === 'folder' ? keepSecrets(child, original) : child;
    return child.value === MASK && original && isSecret(original) ? original : child;
  });
  return withChildren(parent, children);
}

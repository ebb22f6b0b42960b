import type { Message } from '../../common/messages';
import { isBlank } from '../../common/validation';
import { describe } from '../../common/wording';
import type { RecorderServer } from '../views/servers';
import type { Edit } from './schema';
import { pickServer } from './server-edits';
import { EDIT_TEXTS } from './texts';

const isOther = (given: unknown, id: number | string): boolean =>
  !isBlank(given) && given !== id && given !== String(id);

/** A mapping or server that was read carries its id and product. Where they contradict the edit's own, the edit's count. */
export function contradictionsIn(edit: Edit, servers: RecorderServer[]): Message[] {
  if (edit.op === 'update-mapping')
    return isOther(edit.mapping.id, edit.id)
      ? [EDIT_TEXTS.otherMappingId({ given: describe(edit.mapping.id), id: edit.id })]
      : [];
  if (edit.op !== 'create-server' && edit.op !== 'update-server') return [];
  const { product, server } = edit;
  const warnings =
    product && server.product && product !== server.product
      ? [EDIT_TEXTS.otherProduct({ given: server.product, product })]
      : [];
  if (edit.op === 'create-server') return warnings;
  const { id } = pickServer(servers, edit.id, product ?? server.product);
  return isOther(server.id, id)
    ? [...warnings, EDIT_TEXTS.otherServerId({ given: describe(server.id), id })]
    : warnings;
}

// How flows remember which mappings they were made from.
import { z } from 'zod';
import { contentKey, type Folder } from '../../setup/tree';
import { ruleFolders } from '../../setup/views/mappings';
import { numberRepeats, shortHash } from '../identity';

/** The `mapping` property of an imported action-in node. */
export const provenanceSchema = z.object({
  /** Its number at the import, for messages only. */
  id: z.coerce.number().catch(0),
  key: z.string(),
  /** The hash of its drawing at the import, which shows whether it has been edited since. */
  drawn: z.string().catch(''),
  /** The node's own id at the import. A copy has another. */
  node: z.string().optional().catch(undefined),
});
export type Provenance = z.infer<typeof provenanceSchema>;

/** A key per mapping that depends on all its entries and not on its number. */
export function mappingKeys(root: Folder): string[] {
  return numberRepeats(ruleFolders(root).map((rule) => shortHash(contentKey(rule))));
}

/** The same for mappings with equal content, whose keys differ only by their order. */
export function contentOfKey(key: string): string {
  return key.replace(/-\d+$/, '');
}

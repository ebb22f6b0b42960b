import type { Tell } from '../../host/seat';
import { inWords } from '../../src/common/messages';
import { KeptFiles, ownersIn, type Keeping } from '../../src/video/kept-files';
import type { NodeHost } from '../common/node-host';
import { TEXTS } from './texts';

/** Nothing if the node has no limits. */
export function keepFiles(
  id: string,
  folder: string | undefined,
  keeping: Keeping,
  tell: Tell<NodeHost>,
): KeptFiles | undefined {
  if (!folder || (keeping.keepDays ?? keeping.keepMegabytes) === undefined) return undefined;
  const kept = new KeptFiles(folder, id, keeping, {
    deleted: (report) => tell(({ node }) => node.log(inWords(report))),
    warn: (warning) => tell((host) => host.warnOnce(warning)),
    failed: (error) => tell((host) => host.report(error)),
  });
  // A node that is imported again has a new id, and the files of its former self would fill the disk unnoticed.
  const warnOfOrphans = (host: NodeHost, owners: Set<string>): void => {
    host.RED.nodes.eachNode((node) => void owners.delete(node.id));
    // A node in a subflow is not among those.
    const orphans = [...owners].filter((owner) => owner !== id && !host.RED.nodes.getNode(owner));
    for (const owner of orphans) host.warnOnce(TEXTS.orphans({ folder, id: owner }));
  };
  void kept
    .sweep()
    .then(() => ownersIn(folder))
    .then((owners) => tell((host) => warnOfOrphans(host, new Set(owners))));
  return kept;
}

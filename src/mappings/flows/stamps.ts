import type { Stored } from '../base-mappings';
import type { Line } from '../history/revision';
import { drawingHash, type Drawing, type DrawnOutput } from './drawing';
import { hintsOf, lookOf, type OutputProvenance, type Provenance, type TabEntry } from './provenance';

/** What a mapping's stamp says besides its content. */
export type Role = Pick<Provenance, 'identity' | 'run' | 'moved'>;

/** Makes the stamps of one import or export. */
export class Stamps {
  constructor(
    readonly importId: string,
    readonly line?: Line,
  ) {}

  /** `drawing` is the mapping as an import draws it, and `drawn` the hash of what is on the canvas. */
  listener(node: string, stored: Stored, drawing: Drawing, role: Role, drawn = drawingHash(drawing)): Provenance {
    const look = lookOf(drawing);
    const stamp = { id: stored.mapping.id, key: stored.key, drawn, node, import: this.importId };
    return { ...stamp, ...(look !== drawn && { look }), ...this.of(role) };
  }

  of({ identity, run, moved }: Role): Partial<Provenance> {
    const newest = this.line?.newest;
    return {
      ...(newest && { identity, revision: newest.number, time: newest.time }),
      ...(run && { run }),
      ...(moved && { moved }),
    };
  }

  /** `index` counts from 0. */
  output(node: string, server: string, key: string, { server: alias }: DrawnOutput, index: number): OutputProvenance {
    return { import: this.importId, key, output: index + 1, node, server, alias };
  }

  entry({ key, mapping }: Stored, identity: string | undefined): TabEntry {
    return { key, hints: hintsOf(mapping), identity: this.line && identity };
  }
}

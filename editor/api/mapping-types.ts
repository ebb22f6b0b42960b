// What the mappings sidebar and its admin routes exchange. The browser gets each answer `Worded`.
import type { EntrySpec } from '../../src/actions/catalog-schema';
import type { Message } from '../../src/common/messages';
import type { MappingFinding } from '../../src/mappings/check';

import type { FlowNode } from '../../src/mappings/flows/to-flows';
import type { Lesson } from '../../src/mappings/learning/teach';
import type { UnknownCode } from '../../src/mappings/learning/unknown-codes';
import type { UnpairedAction } from '../../src/mappings/learning/unpaired';
import type { MappingOverview } from '../../src/mappings/listed';
import type { Review } from '../../src/mappings/review';
import type { SheetFormat } from '../../src/mappings/sheet/text-guard';

export interface MappingsView {
  /** `key` is what an imported node remembers of its mapping. */
  mappings: (MappingOverview & { key: string })[];
  findings: MappingFinding[];
  codes: UnknownCode[];
  unpaired: UnpairedAction[];
  /** What the server's catalog adds to the built-in one. */
  siteEntries: EntrySpec[];
  aliases: string[];
  /** Empty where the request asks for the list only. */
  flows: FlowNode[];
  warnings: Message[];
}

export interface MappingsImport {
  flows: FlowNode[];
  warnings: Message[];

  /** The most bytes that this Node-RED takes in a deploy. */
  deployLimit: number;
}

/** The answer to every request that would change the mappings. */
export interface MappingsExport {
  review: Review;
  /** The request would go through with `asImport`. */
  needsAsImport: boolean;
  /** The new `.set` in base64. */
  file: string;
  /** The review as lines of text, and the entries that change. */
  summary: Message[];
  changes: Message[];
  problems: Message[];
  warnings: Message[];
}

/** Requests about a `.set`, which goes with each of them. */
export interface MappingRoutes {
  view: [request: { listOnly: true }, answer: MappingsView];
  import: [request: { ids: number[]; run: boolean; flows: object[]; gevisoft: string }, answer: MappingsImport];
  export: [request: { flows: object[]; tabs: string[]; asImport: boolean }, answer: MappingsExport];
  /** A `name` may be a line of action text. `order` is the parameters with commas, or empty. */
  'name-codes': [
    request: {
      names: { code: number; name: string; order: string; pairs?: Lesson['pairs'] }[];
      lessons?: (Pick<Lesson, 'product' | 'text' | 'pairs'> & { order?: string })[];
      /** GeViSoft's codes, or actions. */
      forget?: (number | { product: string; name: string })[];
    },
    answer: { catalogFile: string; notes: Message[] },
  ];
  'check-code': [request: { action: string; product: string }, answer: { problem?: Message }];
  edit: [request: { edit: object }, answer: MappingsExport];
  'from-sheet': [request: { sheet: string; prune: boolean }, answer: MappingsExport];
  'to-sheet': [request: { format: SheetFormat }, answer: { file: string }];
  report: [request: object, answer: { file: string }];
}

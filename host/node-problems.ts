// What keeps alarm and area nodes from working, for those who watch a site and never see a node's status.
import { EventEmitter } from 'node:events';
import { unlessRefused } from '../src/common/errors';
import { worded, type Message, type Reader, type Worded } from '../src/common/messages';
import { isBlank } from '../src/common/validation';
import { unsetVariableIn } from '../src/common/variables';
import { dialogReader } from './forms';
import type { Check } from './node-checks';
import { toldApart } from './node-names';

interface NodeProblem {
  id: string;
  name: string;
  text: Message;
}

interface Entry {
  /** The id of its server node. */
  server: unknown;
  type: string;
  problem: NodeProblem;
  /** The problem is over while this passes. */
  check?: Check;
}

const passes = (check: Check): boolean => unlessRefused(() => [check()]) !== undefined;

/** Such a node may have been meant for any. */
const isNoServer = (id: unknown): boolean => isBlank(id) || unsetVariableIn(id) !== undefined;

class NodeProblems extends EventEmitter<{ changed: [] }> {
  private readonly entries = new Set<Entry>();

  /** Returns the function that ends it. */
  add(entry: Entry): () => void {
    this.entries.add(entry);
    this.emit('changed');
    return () => {
      this.entries.delete(entry);
      this.emit('changed');
    };
  }

  /** The first of each node. People read it, so a setting goes by its label in that node's dialog. */
  of(server: string, readerOf = (type: string): Reader => dialogReader(type, 'en')): Worded<NodeProblem>[] {
    const first = new Map<string, Worded<NodeProblem>>();
    for (const { server: id, type, problem, check } of this.entries)
      if ((id === server || isNoServer(id)) && !first.has(problem.id) && !(check && passes(check)))
        first.set(problem.id, worded(problem, readerOf(type)));
    return toldApart([...first.values()]);
  }
}

export const nodeProblems = new NodeProblems().setMaxListeners(0);

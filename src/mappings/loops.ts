import type { Mapping } from '../setup/views/mappings';
import { actionOf, feedsBack, type MappingEngine } from './engine';

const LOOPS_REPORTED = 100;

const firedBy = ({ outputs }: Mapping, engine: MappingEngine): Mapping[] =>
  outputs.filter(feedsBack).flatMap((output) => engine.match(actionOf(output)));

/** Whether each mapping fires the next, and the last the first. */
export function isLoop(mappings: readonly Mapping[], engine: MappingEngine): boolean {
  return mappings.every((mapping, at) => firedBy(mappings.at(at - 1) ?? mapping, engine).includes(mapping));
}

/** Rounds of mappings that fire each other. It keeps its own stack, since a chain can be thousands long. */
export function findLoops(mappings: readonly Mapping[], engine: MappingEngine): Mapping[][] {
  const loops: Mapping[][] = [];
  const finished = new Set<Mapping>();
  const onPath = new Map<Mapping, number>();
  const stack: { mapping: Mapping; next: Iterator<Mapping, undefined> }[] = [];
  const enter = (mapping: Mapping): void => {
    onPath.set(mapping, stack.length);
    stack.push({ mapping, next: new Set(firedBy(mapping, engine)).values() });
  };

  for (const start of mappings) {
    if (!finished.has(start)) enter(start);
    for (let top = stack.at(-1); top; top = stack.at(-1)) {
      const fired = top.next.next().value;
      const loopStart = fired && onPath.get(fired);
      if (!fired) {
        finished.add(top.mapping);
        onPath.delete(top.mapping);
        stack.pop();
      } else if (loopStart !== undefined) {
        if (loops.push(stack.slice(loopStart).map(({ mapping }) => mapping)) === LOOPS_REPORTED) return loops;
      } else if (!finished.has(fired)) {
        enter(fired);
      }
    }
  }
  return loops;
}

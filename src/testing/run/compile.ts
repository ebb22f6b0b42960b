// Resolves a plan's names and action text against the flows, and finds the rows that could never do what they say.
import type { DeviceKind } from '../../actions/device-kinds';
import { isDeviceName, valueOfWord } from '../../actions/syntax';
import type { ActionLine } from '../../actions/types';
import { getOrCreate } from '../../common/collections';
import { GeviError, problemOf } from '../../common/errors';
import type { Message } from '../../common/messages';
import { TEXTS as COMMON } from '../../common/texts';
import { quoted } from '../../common/wording';
import type { Plan, Step, Test } from '../plan/types';

import { Unusable } from '../unusable';
import { deviceValue, readHeard, readPattern, type ActionPattern, type IsMentioned } from './action-pattern';
import type { FlowNodes, RunningNode } from './flow-nodes';
import { brokerOf, isIdle, received } from './mqtt';
import { readMsg, readPart } from './msg-pattern';
import type { Msg } from './node-red';
import type { Servers } from './servers';
import type { SimulatedServer } from './simulated-server';
import { MISTAKES, REMARKS } from './texts';
import { beginningOf, momentOf, START_MS } from './times';

export type Check =
  | { type: 'action'; server: SimulatedServer; matches: ActionPattern; isForbidden: boolean }
  | { type: 'msg'; node: RunningNode; part: Msg; isForbidden: boolean }
  /** Each list has the `expect` rows of one server or node. */
  | { type: 'order'; lists: Resolved<Check>[][] }
  | { type: 'nothing else'; server?: SimulatedServer }
  | { type: 'error'; source?: SimulatedServer | RunningNode; part: string }
  | { type: 'shows'; server: SimulatedServer; monitor: number; camera?: number };

export type Deed =
  | { type: 'hear'; server: SimulatedServer; action: ActionLine }
  | { type: 'inject'; node: RunningNode; output: number; msg: Msg }
  | { type: 'link'; server: SimulatedServer; isUp: boolean }
  | { type: 'wait' | 'restart'; ms: number };

export type Resolved<T> = T & { step: Step; remark?: Message };

export interface ResolvedTest {
  test: Test;
  begins: number;
  /** Each has the deeds up to the next expectation, and the expectations that stand together after them. */
  rounds: { deeds: Resolved<Deed>[]; checks: Resolved<Check>[] }[];
}

export interface Site {
  servers: Servers;
  nodes: FlowNodes;
  hasFlows: boolean;
  isMentioned: IsMentioned;
}

function refuse(problem: Message): never {
  throw new GeviError('BAD_INPUT', problem);
}

function placeOf(where: string, { servers, nodes }: Site): SimulatedServer | RunningNode {
  const isServer = where === '' || servers.named(where).length > 0;
  if (isServer && nodes.has(where)) refuse(MISTAKES.serverAndNode({ name: quoted(where) }));
  return isServer || nodes.all.length === 0 ? servers.find(where) : nodes.find(where, servers.names);
}

/** A stand-in would work where the real node could not. */
function checkStandIn(node: RunningNode, { nodes, isMentioned }: Site): void {
  if (!node.replaced) return;
  const name = quoted(node.ref.name);
  if (/^mqtt (in|out)$/.test(node.ref.type) && !brokerOf(node, nodes)) refuse(MISTAKES.noBroker({ name }));
  if (isIdle(brokerOf(node, nodes)) && !isMentioned('connect')) refuse(MISTAKES.brokerIdle({ name }));
  const { type, topic } = node.config;
  if (type === 'mqtt out' && /[#+]/.test(String(topic)))
    refuse(MISTAKES.badTopic({ topic: quoted(String(topic)) }).at(name));
  const values = Object.values(node.config);
  const off = nodes.all.find(
    ({ isConfig, isDisabled, config }) => isConfig && isDisabled && values.includes(config.id),
  );
  if (off) refuse(MISTAKES.disabledConfig({ name, config: quoted(off.ref.name) }));
}

/** `Name [2]` is a node's second output. */
function injection({ where, what }: Step, site: Site): Deed {
  const { nodes } = site;
  const [, name = where, number = '1'] = (!nodes.has(where) && /^(.*?)\s*\[(\d+)\]$/.exec(where)) || [];
  const [node, output] = [nodes.find(name), Number(number) - 1];
  if (node.isInstance) refuse(MISTAKES.injectAtInstance({ name: quoted(name) }));
  if (!node.wired[output]) refuse(MISTAKES.notWired({ name: quoted(name), output: output + 1 }));
  checkStandIn(node, site);
  const msg = readMsg(what);
  return { type: 'inject', node, output, msg: node.ref.type === 'mqtt in' ? received(node, msg) : msg };
}

function expectation({ kind, where, what }: Step, site: Site): Check {
  const place = placeOf(where, site);
  const isForbidden = kind === 'expect no';
  if ('ref' in place) {
    if (!place.canReceive) refuse(MISTAKES.getsNothing({ name: quoted(where) }));
    if (kind === 'expect exactly') refuse(MISTAKES.exactlyAtNode());
    checkStandIn(place, site);
    return { type: 'msg', node: place, part: readPart(what, isForbidden), isForbidden };
  }
  const matches = what === '' ? () => true : readPattern(what, place, site.isMentioned, kind);
  if (!place.isTarget) refuse(MISTAKES.sentNothing({ name: quoted(place.name) }));
  return { type: 'action', server: place, matches, isForbidden };
}

/** A monitor of another server than the usual one is `server/monitor`, or has a name that only this server knows. */
function monitorOf(where: string, { servers }: Site): [SimulatedServer, string] {
  const knowing = servers.all.filter(({ devices }) => devices.inventory.knows('monitor', where));
  const cut = where.lastIndexOf('/');
  if (knowing.length === 0 && cut > 0) return [servers.find(where.slice(0, cut).trim()), where.slice(cut + 1).trim()];
  return [(knowing.length === 1 && knowing[0]) || servers.find(''), where];
}

function showing({ where, what }: Step, site: Site): Check {
  const [server, monitor] = monitorOf(where, site);
  const numberOf = (kind: DeviceKind, cell: string): number => {
    const value = deviceValue(server, kind, isDeviceName(cell) ? cell : valueOfWord(cell));
    return typeof value === 'number' && Number.isInteger(value) && value >= 0
      ? value
      : server.devices.inventory.numberOf(kind, cell);
  };
  return {
    type: 'shows',
    server,
    monitor: numberOf('monitor', monitor),
    camera: what === '' ? undefined : numberOf('camera', what),
  };
}

/** It covers the rows above it, back to the last one of its kind. */
function ordering(above: Resolved<Check>[]): Check {
  const byPlace = new Map<object, Resolved<Check>[]>();
  for (const row of above.slice(above.findLastIndex(({ type }) => type === 'order') + 1))
    if ('isForbidden' in row && !row.isForbidden)
      getOrCreate(byPlace, row.type === 'action' ? row.server : row.node, () => []).push(row);
  const lists = [...byPlace.values()].filter((rows) => rows.length > 1);
  return lists.length > 0 ? { type: 'order', lists } : refuse(MISTAKES.nothingToOrder());
}

function checkOf(step: Step, above: Resolved<Check>[], site: Site): Check {
  const { kind, where, what } = step;
  if (kind === 'expect in order') return ordering(above);
  if (kind === 'shows') return showing(step, site);
  if (kind === 'expect nothing else')
    return { type: 'nothing else', server: where ? site.servers.find(where) : undefined };
  if (kind !== 'expect error') return expectation(step, site);
  const source = where ? placeOf(where, site) : undefined;
  if (source && 'ref' in source && source.replaced) refuse(MISTAKES.standInError({ name: quoted(where) }));
  return { type: 'error', source, part: what };
}

/** What a row leaves open, whatever the flows do. */
function remarkOn(row: Deed | Check, { where }: Step, { servers, nodes }: Site): Message | undefined {
  if ('node' in row) {
    const { ref, replaced } = row.node;
    if (replaced) return isIdle(brokerOf(row.node, nodes)) ? REMARKS.brokerIdle({ name: quoted(ref.name) }) : undefined;
    return row.type === 'inject' && ref.type !== 'inject' ? REMARKS.skipped({ name: quoted(ref.name) }) : undefined;
  }
  if (row.type !== 'hear' || where !== '') return undefined;
  const isOwn = ({ dialect }: SimulatedServer): boolean => dialect.catalog.isNative(row.action.name, dialect.product);
  const other = isOwn(row.server) ? undefined : servers.all.find((each) => each.nodeIds.length > 0 && isOwn(each));
  return other && REMARKS.otherServerReports({ usual: quoted(row.server.name), name: quoted(other.name) });
}

/** Follows one test, since what a row means depends on the time and on the links that are down. */
class TestResolver {
  private now: number;
  private readonly down = new Set<SimulatedServer>();

  constructor(
    private readonly site: Site,
    begins: number,
  ) {
    this.now = begins;
  }

  /** Nothing for an expectation. */
  deedOf(step: Step, isFirst: boolean): Deed | undefined {
    const { servers, isMentioned, hasFlows } = this.site;
    switch (step.kind) {
      case 'at':
        return this.passing('wait', isFirst ? 0 : momentOf(step, this.now) - this.now);
      case 'wait':
        return this.passing('wait', step.ms);
      case 'restart':
        return hasFlows ? this.passing('restart', step.ms) : refuse(MISTAKES.needsFlows());
      case 'inject':
        return hasFlows ? injection(step, this.site) : refuse(MISTAKES.needsFlows());
      case 'link down':
      case 'link up':
        return this.link(servers.find(step.where), step.kind === 'link up');
      case 'hear':
      case 'hear unlisted': {
        const server = servers.find(step.where);
        return {
          type: 'hear',
          server,
          action: readHeard(step.what, server, step.kind === 'hear' ? isMentioned : undefined),
        };
      }
      default:
        return undefined;
    }
  }

  private passing(type: 'wait' | 'restart', ms: number): Deed {
    if (ms < 0) refuse(MISTAKES.timeIsPast());
    this.now += type === 'restart' ? ms + START_MS : ms;
    return { type, ms };
  }

  private link(server: SimulatedServer, isUp: boolean): Deed {
    const name = quoted(server.name);
    if (server.nodeIds.length === 0) refuse(MISTAKES.noLink({ name }));
    if (this.down.has(server) !== isUp) refuse(isUp ? MISTAKES.upAlready({ name }) : MISTAKES.downAlready({ name }));
    this.down[isUp ? 'delete' : 'add'](server);
    return { type: 'link', server, isUp };
  }
}

/** Throws `Unusable` with every mistake. */
export function resolvePlan(plan: Plan, site: Site): ResolvedTest[] {
  const problems: Message[] = [];
  const attempt = <T>(row: number, work: () => T): T | undefined => {
    try {
      return work();
    } catch (error) {
      problems.push(problemOf(error).at(COMMON.row({ row })).at(plan.name));
      return undefined;
    }
  };
  const tests = plan.tests.map((test): ResolvedTest => {
    const [first] = test.steps;
    const begins = attempt(first?.row ?? 0, () => beginningOf(first)) ?? beginningOf(undefined);
    const resolver = new TestResolver(site, begins);
    let round: ResolvedTest['rounds'][number] = { deeds: [], checks: [] };
    const [rounds, problemsBefore] = [[round], problems.length];
    for (const step of test.steps)
      attempt(step.row, () => {
        // It would only repeat the mistake of a row that it covers.
        if (step.kind === 'expect in order' && problems.length > problemsBefore) return;
        const deed = resolver.deedOf(step, step === first);
        if (deed && round.checks.length > 0) rounds.push((round = { deeds: [], checks: [] }));
        const resolved = <T extends Deed | Check>(row: T): Resolved<T> => ({
          ...row,
          step,
          remark: remarkOn(row, step, site),
        });
        if (deed) round.deeds.push(resolved(deed));
        else round.checks.push(resolved(checkOf(step, round.checks, site)));
      });
    return { test, begins, rounds };
  });
  if (problems.length > 0) throw new Unusable(problems);
  return tests;
}

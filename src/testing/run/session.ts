// A whole run, inside the process that was made for it: it takes over that process's time, chance, links and files.
import { stopPolling } from '../../files/polling';
import { substituteLinks } from '../../links/create-link';
import { VERSION } from '../../common/version';
import type { RunFacts } from '../result';
import { seedChance } from './chance';
import { realNow, VirtualClock } from './clock';
import { resolvePlan, type ResolvedTest } from './compile';
import type { FlowNodes } from './flow-nodes';
import { installGuard } from './guard';
import { Monitor } from './monitor';
import { NodeWarnings } from './node-warnings';
import type { Job, Report } from './request';
import { Servers } from './servers';
import { SiteUnderTest } from './site-under-test';
import { TestRun, type Stage } from './test-run';
import { beginningOf, START_MS } from './times';

/** Each takes seconds to show, and the cause is usually the same. */
const MOST_RESTLESS_TESTS = 3;

export class Session {
  private readonly ranAt = new Date().toISOString();
  private readonly monitor: Monitor;
  private readonly servers: Servers;
  private readonly clock: VirtualClock;
  private readonly reseed = seedChance();
  private readonly site: SiteUnderTest;
  private readonly warnings = new NodeWarnings();
  private isLoaded = false;

  constructor(
    private readonly job: Job,
    private readonly report: (report: Report) => void,
  ) {
    const monitor = (this.monitor = new Monitor(job.scratch));
    const servers = (this.servers = new Servers((server) => monitor.followServer(server), job.server));
    const failed = (error: unknown): void => monitor.logged('error', undefined, error);
    installGuard(job.scratch, failed);
    substituteLinks((config, catalog) => servers.linkFor(config, catalog));
    stopPolling();
    // Either would end a real Node-RED.
    process.on('uncaughtException', failed).on('unhandledRejection', failed);
    this.clock = new VirtualClock({
      alive: () => this.isLoaded && report({ type: 'alive', bytes: process.memoryUsage.rss() }),
      moved: () => monitor.clockMoved(),
      isFlooded: () => monitor.isFlooded,
      timerFailed: failed,
    });
    this.site = new SiteUnderTest(job, servers, this.clock, monitor);
  }

  async run(): Promise<void> {
    const { job, site, monitor, servers } = this;
    this.clock.set(beginningOf(undefined));
    // The flows start once before the tests, to show their names and servers. No node needs a msg for that.
    monitor.isHalted = true;
    const { nodes, facts, isMentioned } = await site.explore();
    const tests = resolvePlan(job.plan, { servers, nodes, hasFlows: site.nodeRed !== undefined, isMentioned });
    const counted = monitor.follow(nodes).map(({ ref }) => ref);
    this.report({
      type: 'ready',
      facts: this.withCircumstances(facts),
      nodes: counted,
      mappings: site.setups.mappings,
    });
    this.isLoaded = true;
    this.report({ type: 'alive', bytes: 0 });

    let restless = 0;
    for (const test of tests)
      if ((await this.runTest(test, nodes)) === 'restless' && ++restless === MOST_RESTLESS_TESTS) return;
  }

  private async runTest(resolved: ResolvedTest, nodes: FlowNodes): Promise<'rested' | 'restless'> {
    const { clock, monitor } = this;
    const { nodeRed } = this.site;
    const started = realNow();
    await this.clearStage();
    clock.set(resolved.begins - START_MS);
    this.reseed();
    const stage: Stage = {
      clock,
      nodes,
      nodeRed,
      warnings: this.warnings,
      atRow: (row) => monitor.whereabouts.atRow(row),
      busiestNodes: () => monitor.busiestNodes(),
    };
    const test = (monitor.test = new TestRun(resolved, stage));
    monitor.isHalted = false;
    const result = await test.run();
    monitor.test = undefined;
    monitor.isHalted = true;
    this.report({
      type: 'test',
      result: { ...result, realMs: Math.round(realNow() - started) },
      reached: monitor.takeReached(),
      files: this.site.filesRead.take(),
      warnings: this.warnings.take(),
    });
    return test.isRestless ? 'restless' : 'rested';
  }

  /** Nothing of one test may reach the next. */
  private async clearStage(): Promise<void> {
    const { nodeRed } = this.site;
    await nodeRed?.stop();
    this.clock.dropTimers();
    nodeRed?.forget();
    for (const server of this.servers.all) server.reset();
  }

  private withCircumstances(facts: Awaited<ReturnType<SiteUnderTest['explore']>>['facts']): RunFacts {
    const { name, hash } = this.job.plan;
    return {
      ...facts,
      plan: { name, hash },
      versions: { pack: VERSION, node: process.versions.node, nodeRed: this.site.nodeRedVersion },
      timeZone: Intl.DateTimeFormat().resolvedOptions().timeZone,
      ranAt: this.ranAt,
    };
  }
}

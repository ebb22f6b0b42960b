import { GeviError, problemOf } from '../common/errors';
import { examine } from './doctor';
import { examineLink } from './link-checks';
import type { Finding, Report } from './report';
import { readTelnetSettings } from '../links/settings';
import type { Site } from '../site/site';
import { TEXTS, TOPICS } from './texts';

export interface SiteCheckOptions {
  listenMs: number;
  /** Whether telnet may send one CustomAction. */
  send: boolean;
}

async function checkFiles(site: Site): Promise<Finding[]> {
  const { inventoryFile, setupFile } = site.settings;
  const findings = site.inventoryProblems.map((problem): Finding => ({
    topic: TOPICS.inventory(),
    level: problem instanceof GeviError ? 'problem' : 'note',
    text: problem instanceof GeviError ? problem.problem : problem,
  }));
  if (inventoryFile !== undefined && findings.every(({ level }) => level === 'note')) {
    findings.unshift({
      topic: TOPICS.inventory(),
      level: 'ok',
      text: TEXTS.cameras({ count: site.inventory.file.cameras.length }),
    });
  }
  if (setupFile === undefined) return findings;
  const setup = await site.setup.read().then(
    (snapshot): Finding => ({
      topic: TOPICS.setup(),
      level: 'ok',
      text: TEXTS.mappings({ count: snapshot.mappings().length }),
    }),
    (error: unknown): Finding => ({ topic: TOPICS.setup(), level: 'problem', text: problemOf(error) }),
  );
  return [...findings, setup];
}

/** The doctor's checks for a site that is not open, whose settings are `config`. */
export async function checkSite(site: Site, config: unknown, { listenMs, send }: SiteCheckOptions): Promise<Report> {
  const { dialect } = site.traffic;
  const report =
    site.settings.transport === 'telnet'
      ? await examine(readTelnetSettings(config), { catalog: dialect.catalog, listenMs, send })
      : await examineLink(site.link, dialect, listenMs);
  return { ...report, findings: [...report.findings, ...(await checkFiles(site))] };
}

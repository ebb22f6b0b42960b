import { messageOf } from '../common/errors';
import { plural } from '../common/wording';
import { examine } from './doctor';
import { examineLink } from './link-checks';
import type { Finding, Report } from './report';
import { readTelnetSettings } from '../links/settings';
import type { Site } from '../site/site';

export interface SiteCheckOptions {
  listenMs: number;
  /** Whether telnet may send one CustomAction. */
  send: boolean;
}

async function checkFiles(site: Site): Promise<Finding[]> {
  const { inventoryFile, setupFile } = site.settings;
  const findings = site.inventoryProblems.map((problem): Finding => ({
    topic: 'Inventory',
    level: typeof problem === 'string' ? 'note' : 'problem',
    text: messageOf(problem),
  }));
  if (inventoryFile !== undefined && findings.every(({ level }) => level === 'note')) {
    findings.unshift({
      topic: 'Inventory',
      level: 'ok',
      text: `It lists ${plural(site.inventory.file.cameras.length, 'camera')}.`,
    });
  }
  if (setupFile === undefined) return findings;
  const setup = await site.setup.read().then(
    (snapshot): Finding => ({
      topic: 'Setup',
      level: 'ok',
      text: `It has ${plural(snapshot.mappings().length, 'mapping')}.`,
    }),
    (error: unknown): Finding => ({ topic: 'Setup', level: 'problem', text: messageOf(error) }),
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

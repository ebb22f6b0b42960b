import { GeviError, problemOf } from '../common/errors';
import { examine } from './doctor';
import { examineLink } from './link-checks';
import { pairReport } from './pair-checks';
import type { Finding, Report } from './report';
import type { Link } from '../links/link';
import { PairLink } from '../links/pair/pair-link';
import { readPairSettings } from '../links/pair/settings';
import { readRemoteSettings } from '../links/remote/settings';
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
  const findings = [...site.inventoryProblems, ...site.files.unlistedCameras].map((problem): Finding => ({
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

async function checkServers(site: Site, config: unknown, { listenMs, send }: SiteCheckOptions): Promise<Report> {
  const {
    link,
    settings,
    traffic: { dialect },
  } = site;
  const check = (one: Link, itsConfig: unknown): Promise<Report> =>
    settings.transport === 'telnet'
      ? examine(readTelnetSettings(itsConfig), { catalog: dialect.catalog, listenMs, send })
      : examineLink(one, dialect, listenMs);
  const standbyConfig = readPairSettings(config)?.standbyConfig;
  if (!(link instanceof PairLink) || !standbyConfig) return check(link, config);
  const reports = await Promise.all([check(link.members.primary, config), check(link.members.standby, standbyConfig)]);
  if (settings.transport !== 'telnet') {
    const lacksHeartbeat = settings.transport === 'sdk-bridge' && readRemoteSettings(config, {}).heartbeat === 0;
    return pairReport(...reports, { addresses: {}, lacksHeartbeat });
  }
  const [{ host, port, heartbeat }, standby] = [readTelnetSettings(config), readTelnetSettings(standbyConfig)];
  const addresses = { host, port, standbyHost: standby.host, standbyPort: standby.port };
  return pairReport(...reports, { addresses, lacksHeartbeat: heartbeat === 0 });
}

/** The doctor's checks for a site that is not open, whose settings are `config`. */
export async function checkSite(site: Site, config: unknown, options: SiteCheckOptions): Promise<Report> {
  const report = await checkServers(site, config, options);
  return { ...report, findings: [...report.findings, ...(await checkFiles(site))] };
}

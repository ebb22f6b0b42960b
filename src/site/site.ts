import { resolve } from 'node:path';
import { z } from 'zod';
import { routeChangeOf } from '../actions/routing';
import { field, validate } from '../common/validation';
import { createLink } from '../links/create-link';
import type { Link } from '../links/link';
import { readCommonSettings } from '../links/settings';
import { loadCatalog } from './catalog-file';
import { pathSchema } from './files';
import { Routes } from './routes';
import { Switchboard } from './switchboard';
import { Traffic } from './traffic';

const siteSchema = z.object({
  catalogFile: field(pathSchema.optional()),
});

/** One server with all that is known and built on its link. */
export class Site {
  readonly link: Link;
  readonly traffic: Traffic;
  readonly routes = new Routes();
  readonly switchboard: Switchboard;

  /** `config` holds the properties of a `gevi-server` node; its relative paths start at `folder`. */
  constructor(config: unknown, folder = '.') {
    const { product, argumentForm } = readCommonSettings(config);
    const { catalogFile } = validate(siteSchema, config, 'BAD_SETTINGS', 'the server settings');
    const catalog = loadCatalog(catalogFile && resolve(folder, catalogFile));
    this.link = createLink(config, catalog);
    this.traffic = new Traffic(this.link, { product, catalog, argumentForm });
    this.switchboard = new Switchboard(this.traffic, this.routes);

    this.traffic.on('effect', (action) => {
      const change = routeChangeOf(action);
      if (change) this.routes.apply(change);
    });
    this.link.on('state', (state) => {
      if (state !== 'connected') this.routes.markStale();
    });
  }

  open(): void {
    this.link.open();
  }

  close(): Promise<void> {
    return this.link.close();
  }
}

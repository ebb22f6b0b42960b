import { deviceCheck, checksFor } from '../common/node-checks';
import type { NodeHost } from '../common/node-host';
import { checkSource } from './checks';
import { settingsSchema } from './request';
import { PictureController } from './controller';

export const checksOf = checksFor(settingsSchema, ({ camera }, site, videoOf) => [
  deviceCheck(site, 'camera', camera),
  () => checkSource(site, videoOf?.(), camera),
]);

export const start = (host: NodeHost): PictureController => new PictureController(host);

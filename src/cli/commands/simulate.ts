import { z } from 'zod';
import { PRODUCT_NAMES } from '../../actions/types';
import { numeric } from '../../common/validation';
import { excerpt } from '../../common/wording';
import { DEFAULT_PORTS } from '../../links/defaults';
import { serveSimulator } from '../../simulator/server';
import { Simulator } from '../../simulator/simulator';
import { loadCatalog } from '../../site/catalog-file';
import { EXIT, print, readOptions, tell, untilStopped, type Command } from '../command';
import { CATALOG_OPTION, PRODUCT_OPTION, productSchema } from '../options';

const DOOR_CONTACT = 1;

export const simulate: Command = {
  name: 'simulate',
  args: [],
  summary: 'Run a stand-in server on 127.0.0.1',
  options: {
    port: { value: 'N', help: "default: the product's usual port; 0 takes a free one" },
    product: PRODUCT_OPTION,
    catalog: CATALOG_OPTION,
    door: { value: 'SECONDS', help: `toggle contact ${DOOR_CONTACT} at this interval, like a door in use` },
    verbose: { help: 'print every action' },
  },
  async run(_args, given) {
    const options = readOptions(
      {
        port: numeric(z.int().min(0).max(65535).optional()),
        product: productSchema,
        catalog: z.string().optional(),
        door: numeric(z.number().min(0.05).max(86_400).optional()),
        verbose: z.boolean().optional(),
      },
      given,
    );
    const simulator = new Simulator(options.product, loadCatalog(options.catalog));
    const server = await serveSimulator(simulator, options.port ?? DEFAULT_PORTS[options.product]);
    if (options.verbose) simulator.on('action', ({ text }) => tell(excerpt(text, 500)));
    const toggleDoor = (): void => simulator.setContact(DOOR_CONTACT, !simulator.contacts.get(DOOR_CONTACT));
    const door = options.door === undefined ? undefined : setInterval(toggleDoor, options.door * 1000);
    const stopped = untilStopped();
    print(`Simulated ${PRODUCT_NAMES[options.product]} listening on 127.0.0.1:${server.port}`);
    await stopped;
    clearInterval(door);
    await server.close();
    return EXIT.ok;
  },
};

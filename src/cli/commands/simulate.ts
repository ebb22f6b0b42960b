import { z } from 'zod';
import { PRODUCT_NAMES } from '../../actions/types';
import { numeric } from '../../common/validation';
import { excerpt } from '../../common/wording';
import { DEFAULT_PORTS } from '../../links/defaults';
import { defaultSetup } from '../../simulator/default-setup';
import { serveSimulator } from '../../simulator/server';
import { Simulator } from '../../simulator/simulator';
import { loadInventory } from '../../inventory/read-inventory';
import { playSetup } from '../../site/simulation';
import { MemoryStore } from '../../stores/memory-store';
import { EXIT, print, readOptions, tell, untilStopped, type Command } from '../command';
import { catalogOf, readSetup, storeAt } from '../files';
import { CATALOG_OPTION, PRODUCT_OPTION, productSchema } from '../options';

const DOOR_CONTACT = 1;

export const simulate: Command = {
  name: 'simulate',
  args: [],
  summary: 'Run a stand-in server on 127.0.0.1',
  options: {
    port: { value: 'N', help: "default: the product's usual port; 0 takes a free one" },
    product: PRODUCT_OPTION,
    setup: {
      value: 'FILE',
      help: 'a .set file whose mappings it runs, also after it changes (default: three made-up ones)',
    },
    inventory: { value: 'CSV', help: 'further cameras, monitors and contacts' },
    catalog: CATALOG_OPTION,
    door: { value: 'SECONDS', help: `toggle contact ${DOOR_CONTACT} at this interval, like a door in use` },
    verbose: { help: 'print every action' },
  },
  async run(_args, given) {
    const options = readOptions(
      {
        port: numeric(z.int().min(0).max(65535).optional()),
        product: productSchema,
        setup: z.string().optional(),
        inventory: z.string().optional(),
        door: numeric(z.number().min(0.05).max(86_400).optional()),
        verbose: z.boolean().optional(),
      },
      given,
    );
    const simulator = new Simulator(options.product, catalogOf(given));
    if (options.inventory !== undefined) simulator.equip(loadInventory(options.inventory).list);
    if (options.setup !== undefined) await readSetup(options.setup);
    const server = await serveSimulator(simulator, options.port ?? DEFAULT_PORTS[options.product]);
    if (options.verbose) simulator.on('action', ({ text }) => tell(excerpt(text, 500)));
    simulator.on('forward', (alias, { text }) => tell(`To ${excerpt(alias)}: ${excerpt(text, 500)}`));
    const store =
      options.setup === undefined ? new MemoryStore(defaultSetup(), catalogOf(given)) : storeAt(options.setup, given);
    const stopPlaying = playSetup(simulator, store, ({ message }) => tell(message));
    const toggleDoor = (): void => simulator.setContact(DOOR_CONTACT, !simulator.contacts.get(DOOR_CONTACT));
    const door = options.door === undefined ? undefined : setInterval(toggleDoor, options.door * 1000);
    const stopped = untilStopped();
    print(`Simulated ${PRODUCT_NAMES[options.product]} listening on 127.0.0.1:${server.port}`);
    await stopped;
    clearInterval(door);
    stopPlaying();
    await server.close();
    return EXIT.ok;
  },
};

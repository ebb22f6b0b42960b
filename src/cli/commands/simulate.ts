import { z } from 'zod';
import { productSchema } from '../../actions/catalog-schema';
import { PRODUCT_NAMES } from '../../actions/types';
import { messageOf } from '../../common/errors';
import { issue } from '../../common/issues';
import { choice, numeric } from '../../common/validation';
import { excerpt, plural } from '../../common/wording';
import { Recording } from '../../files/read-recording';
import { loadInventory } from '../../inventory/read-inventory';
import { DEFAULT_PORTS } from '../../links/defaults';
import { defaultSetup } from '../../simulator/default-setup';
import { FAILURES, servePair, STANDBY_KINDS, type SimulatedPair } from '../../simulator/pair';
import { replay } from '../../simulator/replay';
import { serveSimulator } from '../../simulator/server';
import { Simulator } from '../../simulator/simulator';
import { playSetup } from '../../site/simulation';
import { MemoryStore } from '../../stores/memory-store';
import { EXIT, inputFile, plain, readOptions, untilStopped, without, type Command } from '../command';
import { catalogOf, encodingOf, readSetup, STANDARD_STREAM, storeAt } from '../files';
import { CATALOG_OPTION, ENCODING_OPTION, PRODUCT_OPTION } from '../options';
import { print, tell, warn } from '../output';
import { TEXTS } from '../texts';

const DOOR_CONTACT = 1;
const EXPECTED_SPEED = issue(TEXTS.expectedSpeed());

/** A fault should show now, and not hours into the replay. */
async function check(recording: Recording): Promise<void> {
  for (const actions = recording.actions(); !(await actions.next()).done;);
  warn(recording.warnings);
}

function toggle(pair: SimulatedPair): void {
  pair.toggle().then(
    (works) => tell(works ? 'The primary is back.' : 'The primary has failed, and the standby has taken over.'),
    (error: unknown) => tell(messageOf(error)),
  );
}

const simulate: Command = {
  name: 'simulate',
  args: [],
  summary: 'Run a stand-in server on 127.0.0.1',
  options: {
    port: { value: plain('N'), help: "default: the product's usual port; 0 takes a free one" },
    product: PRODUCT_OPTION,
    setup: {
      value: inputFile(),
      help: 'a .set file whose mappings it runs, also after it changes (default: three made-up ones)',
    },
    inventory: { value: inputFile('CSV'), help: 'further cameras, monitors and contacts' },
    catalog: CATALOG_OPTION,
    door: { value: plain('SECONDS'), help: `toggle contact ${DOOR_CONTACT} at this interval, like a door in use` },
    replay: { value: inputFile('JSONL'), help: 'play this recording, from when the first client connects' },
    speed: {
      value: plain('N'),
      unused: without('replay'),
      help: 'of the replay: 1 is as recorded (default), 60 an hour in a minute, max as fast as clients read',
    },
    'standby-port': { value: plain('N'), help: 'play a pair, with the standby on this port; 0 takes a free one' },
    'standby-kind': {
      value: plain('KIND'),
      unused: without('standby-port'),
      help: 'until it takes over, the standby repeats everything (repeats, the default), refuses, or is silent',
    },
    failover: {
      value: plain('SECONDS'),
      unused: without('standby-port'),
      help: 'the primary fails after this time, comes back after the same, and so on',
    },
    failure: { value: plain('HOW'), unused: without('failover'), help: 'the primary dies (default) or hangs' },
    verbose: { help: 'print every action' },
    encoding: { ...ENCODING_OPTION, unused: without('setup', 'inventory') },
  },
  async run(_args, given) {
    const options = readOptions(
      {
        port: numeric(z.int().min(0).max(65535).optional()),
        product: productSchema.default('gevisoft'),
        replay: z.string().optional(),
        speed: numeric(
          z.union([z.number().positive(), z.literal('max').transform(() => Infinity)], EXPECTED_SPEED).default(1),
        ),
        setup: z.string().optional(),
        inventory: z.string().optional(),
        door: numeric(z.number().min(0.05).max(86_400).optional()),
        'standby-port': numeric(z.int().min(0).max(65535).optional()),
        'standby-kind': choice(STANDBY_KINDS).default('repeats'),
        failover: numeric(z.number().min(0.05).max(86_400).optional()),
        failure: choice(FAILURES).default('dies'),
        verbose: z.boolean().optional(),
      },
      given,
    );
    const simulator = new Simulator(options.product, catalogOf(given));
    if (options.inventory !== undefined) {
      const { list, warnings } = loadInventory(options.inventory, encodingOf(given));
      simulator.equip(list);
      warn(warnings);
    }
    const snapshot = options.setup === undefined ? undefined : await readSetup(options.setup, given);
    if (snapshot && options.product !== 'gevisoft')
      warn(['Only a GeViSoft runs mappings, so --setup just adds the devices that they name.']);
    const recordingAt = (path: string): Recording =>
      new Recording(path, { product: options.product, catalog: catalogOf(given) });
    if (options.replay !== undefined && options.replay !== STANDARD_STREAM) await check(recordingAt(options.replay));
    const {
      port = DEFAULT_PORTS[options.product],
      'standby-port': standbyPort,
      'standby-kind': kind,
      failure,
    } = options;
    const pair =
      standbyPort === undefined ? undefined : await servePair(simulator, { port, standbyPort, kind, failure });
    const server = pair ?? (await serveSimulator(simulator, port));
    const failover = pair && options.failover ? setInterval(() => toggle(pair), options.failover * 1000) : undefined;
    if (options.verbose) simulator.on('action', ({ text }) => tell(excerpt(text, 500)));
    simulator.on('forward', (alias, { text }) => tell(`To ${excerpt(alias)}: ${excerpt(text, 500)}`));
    const store =
      options.setup === undefined ? new MemoryStore(defaultSetup(), catalogOf(given)) : storeAt(options.setup, given);
    // Standard input cannot be watched.
    const isPiped = snapshot && options.setup === STANDARD_STREAM;
    if (isPiped) warn(simulator.loadMappings(snapshot.mappings(), snapshot.servers()));
    const stopPlaying = isPiped
      ? undefined
      : playSetup(
          simulator,
          store,
          ({ message }) => tell(message),
          (warning) => warn([warning]),
        );
    const toggleDoor = (): void => simulator.setContact(DOOR_CONTACT, !simulator.contacts.get(DOOR_CONTACT));
    const door = options.door === undefined ? undefined : setInterval(toggleDoor, options.door * 1000);
    const stopped = untilStopped();
    print(`Simulated ${PRODUCT_NAMES[options.product]} listening on 127.0.0.1:${server.port}`);
    if (pair) print(`Its standby is listening on 127.0.0.1:${pair.standbyPort}`);
    const stopping = new AbortController();
    try {
      if (options.replay !== undefined) {
        const recording = recordingAt(options.replay);
        const playing = replay(recording.actions(), { simulator, server, speed: options.speed }, stopping.signal);
        await Promise.race([
          stopped,
          playing.then(() => {
            if (options.replay === STANDARD_STREAM) warn(recording.warnings);
            tell(`The replay has ended, after ${plural(recording.count, 'action')}.`);
          }),
        ]);
      }
      await stopped;
    } finally {
      stopping.abort();
      clearInterval(door);
      clearInterval(failover);
      stopPlaying?.();
      await server.close();
    }
    return EXIT.ok;
  },
};

export const commands = [simulate];

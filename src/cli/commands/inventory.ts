import { loadInventory } from '../../inventory/read-inventory';
import { snapshotAddress } from '../../inventory/snapshots';
import { TEXTS } from '../../inventory/texts';
import { unlistedCameras } from '../../inventory/unlisted';
import { EXIT, inputFile, type Command } from '../command';
import { encodingOf } from '../files';
import { printJson, warn } from '../output';

const inventory: Command = {
  name: 'inventory',
  args: [inputFile()],
  summary: 'Print an inventory file as it is understood, as JSON',
  printsResult: true,
  readsText: true,
  options: {},
  run([file = ''], options) {
    const { list, snapshots, warnings } = loadInventory(file, encodingOf(options));
    // The host only: the rest may hold a login.
    const cameras = list.cameras.map((camera) => {
      const { number, channel = number } = camera;
      return { ...camera, snapshotHost: snapshotAddress(snapshots.get(number) ?? '', number, channel)?.host };
    });
    printJson({ ...list, cameras });
    warn([...warnings, ...unlistedCameras(list).map((warning) => warning.and(TEXTS.unlessListed()))]);
    return EXIT.ok;
  },
};

export const commands = [inventory];

import type { Catalog } from '../actions/catalog';
import { Simulator } from '../simulator/simulator';
import type { Link } from './link';
import { readCommonSettings, readTelnetSettings } from './settings';
import { SimulatorLink } from './simulator-link';
import { TelnetLink } from './telnet/telnet-link';

/** Only the settings of the chosen transport are read, so a leftover of another does no harm. */
export function createLink(config: unknown, catalog: Catalog): Link {
  const { transport, product } = readCommonSettings(config);
  switch (transport) {
    case 'telnet':
      return new TelnetLink(readTelnetSettings(config), catalog);
    case 'simulator':
      return new SimulatorLink(new Simulator(product, catalog));
  }
}

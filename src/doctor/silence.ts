import type { Product } from '../actions/types';
import type { Message } from '../common/messages';
import type { Finding } from './report';
import { TOPICS } from './texts';
import { SILENCE_TEXTS } from './traffic-texts';

const { getas, taciFilters, taciServers, viewer } = SILENCE_TEXTS;

/** From the vendor's manuals. */
const CAUSES: Record<Product, Message[]> = {
  gevisoft: [getas()],
  geviscope: [taciFilters(), viewer()],
  gcore: [taciServers(), viewer()],
};

export const causesOfSilence = (product: Product): Finding[] =>
  CAUSES[product].map((text) => ({ topic: TOPICS.silence(), level: 'note', text }));

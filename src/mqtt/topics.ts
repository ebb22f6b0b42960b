// The topics below a site's prefix.
import { unescape } from 'node:querystring';

/** An alarm as its topic holds it. */
export interface AlarmView {
  /** Of its node. */
  node: string;
  key: string | null;
  name: string;
  state: string;
  cameras: (number | string)[];
}

export const STATE_TOPICS = {
  contact: (number: number) => `contact/${number}`,
  motion: (number: number) => `camera/${number}/motion`,
  camera: (number: number) => `camera/${number}/online`,
  monitor: (number: number) => `monitor/${number}`,
};
/** Lists what was announced to Home Assistant, so that it can be withdrawn without reading every other site's. */
export const ANNOUNCED_TOPIC = 'discovery';
export const RETAINED_FILTERS = [
  'link',
  'camera/+/online',
  'camera/+/motion',
  'contact/+',
  'monitor/+',
  'monitor/+/name',
  'alarm/+',
  'area/+',
  'bypass/+',
  'fault/+',
  ANNOUNCED_TOPIC,
];
export const COMMAND_FILTERS = [
  'monitor/+/set',
  'contact/+/set',
  'alarm/+/set',
  'area/+/set',
  'camera/+/ptz/set',
  'camera/+/picture/set',
];

const escaped = (text: string): string =>
  text.replace(/[^\p{L}\p{N}_.-]/gu, (character) =>
    Buffer.from(character).toString('hex').toUpperCase().replace(/../g, '%$&'),
  );

export const alarmTopic = (
  { node, key }: Pick<AlarmView, 'node' | 'key'>,
  root: 'alarm' | 'bypass' | 'fault' = 'alarm',
): string => `${root}/${escaped(node)}${key === null ? '' : `:${escaped(key)}`}`;

export const areaTopic = (name: string): string => `area/${escaped(name)}`;

export const areaIn = (level: string): string => unescape(level);

export function alarmIn(level: string): Pick<AlarmView, 'node' | 'key'> {
  const [node = '', ...key] = level.split(':');
  return { node: unescape(node), key: key.length > 0 ? unescape(key.join(':')) : null };
}

/** How a camera stands in a list to choose from. Its number makes it unique. */
export const cameraLabel = (number: number, name: string | null): string =>
  `${number === 0 ? 'No camera' : (name?.slice(0, 200) ?? 'Camera')} (${number})`;

import { defineTexts, type Message } from '../common/messages';
import type { DeviceKind } from './device-kinds';

const WORDS = defineTexts('actions.kind', {
  camera: { en: '{count|camera|cameras}', de: '{count|Kamera|Kameras}' },
  monitor: { en: '{count|monitor|monitors}', de: '{count|Monitor|Monitore}' },
  contact: { en: '{count|contact|contacts}', de: '{count|Kontakt|Kontakte}' },
  preset: { en: '{count|preset|presets}', de: '{count|Festposition|Festpositionen}' },
});

/** The bare noun, singular or plural by `count`. Its German gender varies, so put no article before the singular. */
export const kindWord = (kind: DeviceKind | 'preset', count = 1): Message => WORDS[kind]({ count });

import { defineTexts } from '../../src/common/messages';

export const TEXTS = defineTexts('pictureNode', {
  placeholderInFolder: {
    en: 'a placeholder is not filled in here, and a variable only if it is the whole value',
    de: 'ein Platzhalter wird hier nicht eingesetzt, und eine Variable nur, wenn sie der ganze Wert ist',
  },
  needsFolder: { en: 'a clip needs a folder', de: 'ein Clip braucht einen Ordner' },
  tooManyCameras: { en: 'more than the limit of 100', de: 'mehr als die Grenze von 100' },
  takesMomentAndLength: {
    en: 'a moment as "at", and the length of a clip as "before" and "after"',
    de: 'einen Zeitpunkt als "at" und die Länge eines Clips als "before" und "after"',
  },
  takesPeriod: {
    en: 'a start together with an end, or one moment as "at"',
    de: 'einen Beginn zusammen mit einem Ende, oder einen Zeitpunkt als "at"',
  },
  takesMoment: { en: 'the moment of a picture as "at"', de: 'den Zeitpunkt eines Bildes als "at"' },
  settingCounts: {
    en: "The node's setting {setting} counts instead.",
    de: 'Stattdessen gilt die Einstellung {setting} des Nodes.',
  },
  stopped: { en: 'The node was stopped before it was done.', de: 'Der Node wurde gestoppt, bevor er fertig war.' },
  clipsLost: {
    en: 'These clips were not saved, since the node was stopped: {clips}.',
    de: 'Diese Clips wurden nicht gespeichert, weil der Node gestoppt wurde: {clips}.',
  },
  clipLabel: { en: 'camera {camera} from {start} to {end}', de: 'Kamera {camera} von {start} bis {end}' },
  gapInClip: {
    en: '{file} has no frame for {seconds} s, since the recording has none.',
    de: '{file} hat {seconds} s lang kein Bild, weil die Aufzeichnung keines hat.',
  },
  cancelled: { en: 'It was cancelled.', de: 'Der Auftrag wurde abgebrochen.' },
  saved: { en: 'saved', de: 'gespeichert' },
  savedWithGap: { en: 'saved, with a gap', de: 'mit Lücke gesichert' },
  waiting: { en: 'waiting', de: 'wartet' },
});

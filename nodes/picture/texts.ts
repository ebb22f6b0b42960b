import { defineTexts } from '../../src/common/messages';

export const TEXTS = defineTexts('pictureNode', {
  placeholderInFolder: {
    en: 'a placeholder is not filled in here, and a variable only if it is the whole value',
    de: 'ein Platzhalter wird hier nicht eingesetzt, und eine Variable nur, wenn sie der ganze Wert ist',
  },
  noSource: {
    en: 'There is no source of pictures. Give the server node a snapshot URL or the RTSP host of a G-Core, or give the camera a snapshot in the inventory.',
    de: 'Es gibt keine Bildquelle. Tragen Sie im Server-Node eine Snapshot-URL oder den RTSP-Host eines G-Core ein, oder im Inventar einen Snapshot für die Kamera.',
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
  saved: { en: 'saved', de: 'gespeichert' },
  savedPartial: {
    en: 'saved, lacks {seconds} s',
    de: 'es fehlen {seconds} s',
  },
  substitute: {
    en: 'substitute picture',
    de: 'Ersatzbild',
  },
  sharedChannel: { en: 'channel used twice', de: 'Kanal doppelt' },
  keepsWithoutFolder: {
    en: 'a limit on the files to keep needs a folder',
    de: 'eine Grenze für aufbewahrte Dateien braucht einen Ordner',
  },
  expectedLimit: {
    en: 'expected a number above 0; leave it empty to keep all files',
    de: 'erwartet wird eine Zahl über 0; lassen Sie das Feld leer, um alle Dateien zu behalten',
  },
  orphans: {
    en: '{folder} has files of the picture node {id}, which is not in these flows, so nothing here deletes them. Remove them, and the list .gevi-kept-{id}.jsonl that names them.',
    de: '{folder} enthält Dateien des Bild-Nodes {id}, den es in diesen Flows nicht gibt; daher löscht sie hier nichts. Entfernen Sie sie und die Liste .gevi-kept-{id}.jsonl, die sie nennt.',
  },
  waiting: { en: 'waiting', de: 'wartet' },
});

import { defineTexts } from '../../common/messages';

export const REST_TEXTS = defineTexts('rest', {
  thePath: { en: 'the path', de: 'den Pfad' },
  theBody: { en: 'the body', de: 'den Body' },
  theMapping: { en: 'The mapping', de: 'Das Mapping' },
  expectedTime: {
    en: 'expected a time such as 2026-01-31T12:05:04Z; write a + as %2B',
    de: 'erwartet wird eine Zeit wie 2026-01-31T12:05:04Z; schreiben Sie ein + als %2B',
  },
  expectedHost: { en: 'expected a host name or an address', de: 'erwartet wird ein Hostname oder eine Adresse' },
  bodyTooLarge: { en: 'The body is larger than the limit of 1 MB.', de: 'Der Body überschreitet die Grenze von 1 MB.' },
  bodyNotJson: { en: 'The body is not JSON.', de: 'Der Body ist kein JSON.' },
  bodyNotUsed: {
    en: 'The body is not used: this route takes none.',
    de: 'Der Body wird nicht verwendet: Diese Route nimmt keinen an.',
  },
  parameterNotUsed: {
    en: 'The query parameter {name} is not used.',
    de: 'Der Query-Parameter {name} wird nicht verwendet.',
  },
  needsRevision: {
    en: 'A change needs the header If-Match, with the ETag of the read that it builds on.',
    de: 'Eine Änderung braucht den Header If-Match mit dem ETag der Abfrage, auf der sie beruht.',
  },
  isWebSocket: { en: 'This is a WebSocket at {path}.', de: 'Unter {path} liegt ein WebSocket.' },
  unknownRoute: {
    en: 'There is no route {method} {path}. /docs lists them.',
    de: 'Es gibt keine Route {method} {path}. /docs listet alle auf.',
  },
  badAddress: {
    en: 'The address of the request cannot be read.',
    de: 'Die Adresse der Anfrage lässt sich nicht lesen.',
  },
  noLogin: {
    en: 'This is no login. A token ends with "gevi token revoke".',
    de: 'Dies ist keine Anmeldung. Ein Token endet mit "gevi token revoke".',
  },
  unknownEvent: {
    en: 'There is no such event among the last 10,000.',
    de: 'Unter den letzten 10.000 Ereignissen gibt es dieses nicht.',
  },
  unknownCamera: {
    en: 'The camera {camera} is neither in the inventory (--inventory) nor has it been heard of.',
    de: 'Die Kamera {camera} steht weder im Inventar (--inventory), noch wurde sie gemeldet.',
  },
  unknownMapping: { en: 'There is no mapping {id}.', de: 'Es gibt kein Mapping {id}.' },
  otherMappingId: {
    en: 'The body has the id of another mapping than the path.',
    de: 'Der Body hat die ID eines anderen Mappings als der Pfad.',
  },
  otherServerId: {
    en: 'The body has the id or product of another server than the path.',
    de: 'Der Body hat die ID oder das Produkt eines anderen Servers als der Pfad.',
  },
  idNotUsed: {
    en: 'The field "id" is not used: the new mapping is added at the end, as {id}.',
    de: 'Das Feld "id" wird nicht verwendet: Das neue Mapping wird am Ende angefügt, als {id}.',
  },
  serverIdNotUsed: {
    en: 'The field "id" is not used: a new server gets the next free number.',
    de: 'Das Feld "id" wird nicht verwendet: Ein neuer Server bekommt die nächste freie Nummer.',
  },
  changeOrForce: {
    en: 'Change them first, or delete it with ?force=true.',
    de: 'Ändern Sie diese zuerst, oder löschen Sie ihn mit ?force=true.',
  },
  maskWithoutValue: {
    en: 'it holds the mask {mask}, and there is no real value to keep. Give the real value, or leave the password out.',
    de: 'Hier steht die Maske {mask}, und es gibt keinen echten Wert zum Beibehalten. Geben Sie den echten Wert an, oder lassen Sie das Passwort weg.',
  },
  noPictures: {
    en: 'The gateway has no source of pictures. Start it with --snapshot-url, --rtsp-host, or an --inventory with snapshots.',
    de: 'Das Gateway hat keine Bildquelle. Starten Sie es mit --snapshot-url, --rtsp-host oder einem --inventory mit Snapshots.',
  },
  noPastPictures: {
    en: 'The gateway has no source of past pictures. Start it with --rtsp-host.',
    de: 'Das Gateway hat keine Quelle für vergangene Bilder. Starten Sie es mit --rtsp-host.',
  },
  noStreams: {
    en: 'The gateway has no source of streams. Start it with --rtsp-host.',
    de: 'Das Gateway hat keine Quelle für Streams. Starten Sie es mit --rtsp-host.',
  },
  cameraRefusedLogin: {
    en: "The camera refused the gateway's login. Check GEVI_VIDEO_USER and GEVI_VIDEO_PASSWORD.",
    de: 'Die Kamera hat die Anmeldung des Gateways abgelehnt. Prüfen Sie GEVI_VIDEO_USER und GEVI_VIDEO_PASSWORD.',
  },
  withFfmpegOption: { en: 'with --ffmpeg', de: 'mit --ffmpeg' },
});

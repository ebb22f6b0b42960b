import { defineTexts } from '../../common/messages';

export const TEXTS = defineTexts('commands', {
  payload: { en: 'the payload', de: 'die Payload' },
  alarmRetriggered: {
    en: 'That alarm has been triggered again meanwhile, and still stands. Look at it again first.',
    de: 'Dieser Alarm wurde inzwischen erneut ausgelöst und steht weiter an. Sehen Sie ihn sich zuerst noch einmal an.',
  },
  tooLateForRemark: {
    en: 'The reason is not kept: that alarm ended over 15 minutes ago, or before a restart.',
    de: 'Der Grund wird nicht festgehalten: Dieser Alarm endete vor über 15 Minuten oder vor einem Neustart.',
  },
  areaChanged: {
    en: 'The area {name} has changed meanwhile, so the command {command} was not carried out. Look at it again first.',
    de: 'Der Bereich {name} hat sich inzwischen geändert, daher wurde der Befehl {command} nicht ausgeführt. Sehen Sie ihn sich zuerst noch einmal an.',
  },
  alarmStartedAgain: {
    en: 'That alarm has ended and started again. Look at the new one first.',
    de: 'Dieser Alarm war beendet und hat neu begonnen. Sehen Sie sich zuerst den neuen an.',
  },
  expired: {
    en: 'A command came too late, and was not carried out. Look at the present state, and give it again.',
    de: 'Ein Befehl kam zu spät und wurde nicht ausgeführt. Sehen Sie sich den jetzigen Zustand an, und geben Sie ihn erneut.',
  },
  badExpiry: {
    en: '"gevi.expires" must be a time in milliseconds since 1970.',
    de: '"gevi.expires" muss eine Zeit in Millisekunden seit 1970 sein.',
  },
  payloadNotUnderstood: {
    en: 'The payload is not understood: got {payload}. It takes {takes}.',
    de: 'Die Payload ist unverständlich: Es kam {payload}. Möglich ist {takes}.',
  },
  missingInPayload: {
    en: '"{name}" is missing. The payload was {payload}.',
    de: '"{name}" fehlt. Die Payload war {payload}.',
  },
  request: { en: 'the body', de: 'den Inhalt der Anfrage' },
  requestNotUnderstood: {
    en: 'The request is not understood: got {payload}. It takes {takes}.',
    de: 'Die Anfrage ist unverständlich: Es kam {payload}. Möglich ist {takes}.',
  },
  missingInRequest: {
    en: '"{name}" is missing. The request was {payload}.',
    de: '"{name}" fehlt. Die Anfrage war {payload}.',
  },
  foreignFields: {
    en: 'Check {subject}: Unrecognized {count|key|keys}: {names}.',
    de: 'Prüfen Sie {subject}: unbekannt: {names}.',
  },
  otherDevice: {
    en: 'The command is addressed to {name} {own}, but its field "{name}" names another: {other}.',
    de: 'Der Befehl geht an {name} {own}, aber sein Feld "{name}" nennt etwas anderes: {other}.',
  },
  overruled: {
    en: 'The "{name}" that was given is not used, since it is set to {own} here.',
    de: 'Das angegebene "{name}" wird nicht verwendet, da es hier auf {own} eingestellt ist.',
  },
  listNotUsed: {
    en: 'The list is not used, since all that a switch needs is set here.',
    de: 'Die Liste wird nicht verwendet, da hier alles eingestellt ist, was zum Schalten nötig ist.',
  },
  pastRange: {
    en: 'The field "{name}" is outside -{limit} to {limit}, and counts as full speed.',
    de: 'Das Feld "{name}" liegt außerhalb von -{limit} bis {limit} und gilt als volles Tempo.',
  },
  cutShort: {
    en: 'The field "{name}" is cut to {length} characters.',
    de: 'Das Feld "{name}" wird auf {length} Zeichen gekürzt.',
  },
  takesMove: {
    en: '{ pan, tilt, zoom } from -100 to 100, { x, y } or { vector: { x, y } } from -1 to 1, or off',
    de: '{ pan, tilt, zoom } von -100 bis 100, { x, y } oder { vector: { x, y } } von -1 bis 1, oder aus',
  },
  offForPreset: {
    en: 'The command {command} came with an off, as from a released button. The preset is left as it is.',
    de: 'Der Befehl {command} kam mit einem Aus, wie von einer losgelassenen Taste. Das Preset bleibt, wie es ist.',
  },
  keyInOtherField: {
    en: 'The field {name} gives no key, and without one this would {command} all alarms of the node. Give "key", or the key "*" for all.',
    de: 'Das Feld {name} gibt keinen Schlüssel an, und ohne ihn gälte {command} für alle Alarme des Nodes. Geben Sie "key" an, oder den Schlüssel "*" für alle.',
  },
  nullKeyNotRunning: {
    en: 'The key null means the alarm without a key, which is not running. Give the key of a running alarm, or "*" to {command} all.',
    de: 'Der Schlüssel null meint den Alarm ohne Schlüssel, und der läuft nicht. Geben Sie den Schlüssel eines laufenden Alarms an; mit "*" gilt {command} für alle.',
  },
  takesContact: {
    en: 'on or off (such as true, 1 or "ON"), or { contact, state, pulse }',
    de: 'ein oder aus (etwa true, 1 oder "ON"), oder { contact, state, pulse }',
  },
  takesContactOrEvent: {
    en: 'on or off (such as true, 1 or "ON"), or { contact, state, pulse }; or an action or event that is no contact going off, and that is on its watchlist if it has one',
    de: 'ein oder aus (etwa true, 1 oder "ON"), oder { contact, state, pulse }; oder eine Aktion oder ein Ereignis, bei dem kein Kontakt ausgeht, und das auf seiner Kennzeichenliste steht, falls es eine hat',
  },
  takesPulse: {
    en: 'the length of a pulse as "pulse", in milliseconds',
    de: 'die Dauer eines Impulses als "pulse", in Millisekunden',
  },
  takesSequence: {
    en: 'on or off (such as true, 1 or "ON"), resume, next or pause',
    de: 'ein oder aus (etwa true, 1 oder "ON"), resume, next oder pause',
  },
  takesAlarm: {
    en: 'on or off (such as true, 1 or "ON"), start, acknowledge or stop, or { command, key, cameras, by, reason }, where command may also be bypass or unbypass',
    de: 'ein oder aus (etwa true, 1 oder "ON"), start, acknowledge oder stop, oder { command, key, cameras, by, reason }, wobei command auch bypass oder unbypass sein kann',
  },
  takesAlarmWord: { en: 'start, acknowledge or stop', de: 'start, acknowledge oder stop' },
  expectedTextOrNumber: { en: 'expected text or a number', de: 'erwartet wird Text oder eine Zahl' },
  emptyKey: { en: 'is empty; give "*" for all', de: 'ist leer; "*" steht für alle' },
  tooManyCameras: { en: 'more than the limit of 100', de: 'mehr als die Grenze von 100' },
  camerasCut: {
    en: 'The field "cameras" has more than the limit of 100. The alarm has the first 100.',
    de: 'Das Feld "cameras" hat mehr als die Grenze von 100. Der Alarm hat die ersten 100.',
  },
  camerasOfRunningAlarm: {
    en: 'The field "cameras" is not used, since the alarm is running with other cameras and its node does not retrigger.',
    de: 'Das Feld "cameras" wird nicht verwendet, da der Alarm mit anderen Kameras läuft und sein Node nicht nachtriggert.',
  },
  unknownKey: {
    en: "The key {key} is none of the node's contacts or topics.",
    de: 'Der Schlüssel {key} gehört zu keinem Kontakt und keinem Topic des Nodes.',
  },
  keyNotRunning: {
    en: 'No alarm with the key {key} is running. Give the key "*" to {command} all.',
    de: 'Es läuft kein Alarm mit dem Schlüssel {key}. Mit dem Schlüssel "*" gilt {command} für alle.',
  },
  takesNamedArea: {
    en: '{ command, area, by, reason }, with the command arm or disarm',
    de: '{ command, area, by, reason }, mit dem Befehl arm oder disarm',
  },
  takesArea: {
    en: 'on or off (such as true, 1 or "ON"), arm or disarm, or { command, by, reason }',
    de: 'ein oder aus (etwa true, 1 oder "ON"), arm oder disarm, oder { command, by, reason }',
  },
  bypassTooLong: { en: 'longer than the limit of 31 days', de: 'länger als die Grenze von 31 Tagen' },
  bypassNeedsKey: {
    en: 'A bypass takes the key of one alarm. To silence all, disarm their area.',
    de: 'Eine Überbrückung braucht den Schlüssel eines Alarms. Sollen alle schweigen, schalten Sie ihren Bereich unscharf.',
  },
  bypassOfUnheardKey: {
    en: 'The key {key} is bypassed, but this node has not heard of it. Check that it is the key or topic of the sensor.',
    de: 'Der Schlüssel {key} ist überbrückt, aber dieser Node kennt ihn nicht. Prüfen Sie, ob es der Schlüssel oder das Topic des Melders ist.',
  },
  keyNotBypassed: {
    en: 'No alarm with the key {key} is bypassed. Give the key "*" to end all bypasses.',
    de: 'Kein Alarm mit dem Schlüssel {key} ist überbrückt. Der Schlüssel "*" beendet alle Überbrückungen.',
  },
  latched: {
    en: 'A latched alarm runs on until someone acknowledges it, in spite of the stop.',
    de: 'Ein Alarm mit Selbsthaltung läuft trotz des Stopps weiter, bis ihn jemand quittiert.',
  },
  notRunning: { en: 'No alarm with the key {key} is running.', de: 'Es läuft kein Alarm mit dem Schlüssel {key}.' },
  endedAlready: { en: 'The alarm {name} has ended already.', de: 'Der Alarm {name} ist bereits beendet.' },
  endedAcknowledged: {
    en: 'The alarm {name} has ended already, and {by} has acknowledged it.',
    de: 'Der Alarm {name} ist bereits beendet, und {by} hat ihn quittiert.',
  },
  reasonKept: { en: 'The reason is kept as a remark on it.', de: 'Der Grund wird als Bemerkung dazu festgehalten.' },
  reasonNotKept: {
    en: 'The reason is not kept, since the command {command} has changed nothing.',
    de: 'Der Grund wird nicht festgehalten, da der Befehl {command} nichts geändert hat.',
  },
  detailsOfRunningAlarm: {
    en: 'The field "{name}" is not used, since the alarm is running with another and its node does not retrigger.',
    de: 'Das Feld "{name}" wird nicht verwendet, da der Alarm mit einem anderen Wert läuft und sein Node nicht nachtriggert.',
  },
  presetWithoutCamera: {
    en: 'The field "preset" is not used, since the alarm has no camera.',
    de: 'Das Feld "preset" wird nicht verwendet, da der Alarm keine Kamera hat.',
  },
  noAlarm: {
    en: 'No alarm with the id {id} is known on this server. Leave "id" out to mean the alarms of this node.',
    de: 'Auf diesem Server ist kein Alarm mit der ID {id} bekannt. Ohne "id" sind die Alarme dieses Nodes gemeint.',
  },
  noArea: {
    en: 'No area node defines the area {name} on this server, so it stays armed.',
    de: 'Kein Bereichs-Node legt auf diesem Server den Bereich {name} fest, daher bleibt er scharf.',
  },
  noAlarmNode: {
    en: 'No alarm node with the id {id} runs on this server.',
    de: 'Auf diesem Server läuft kein Alarm-Node mit der ID {id}.',
  },
});

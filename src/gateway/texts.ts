import { defineTexts } from '../common/messages';

export const TEXTS = defineTexts('gateway', {
  theQuery: { en: 'the query', de: 'die Query' },
  stopping: { en: 'The gateway is stopping.', de: 'Das Gateway wird beendet.' },
  badCertificate: {
    en: 'The certificate and key cannot be used: {cause}. Give a matching pair in PEM form.',
    de: 'Zertifikat und Schlüssel sind nicht verwendbar: {cause}. Geben Sie ein zusammengehöriges Paar im PEM-Format an.',
  },
  needsTokens: {
    en: 'On {host} the gateway needs tokens. Make one with "gevi token create" and add --tokens FILE, or give it --users.',
    de: 'Auf {host} braucht das Gateway Tokens. Erstellen Sie eines mit "gevi token create" und ergänzen Sie --tokens DATEI, oder geben Sie --users an.',
  },
  needsTls: {
    en: 'On {host} tokens would travel in clear text. Add --cert and --key, or --insecure inside a tunnel.',
    de: 'Auf {host} würden Tokens im Klartext übertragen. Ergänzen Sie --cert und --key, oder in einem Tunnel --insecure.',
  },
  cannotListen: {
    en: 'Cannot listen on {host}:{port}: {cause}. Choose another port or address.',
    de: '{host}:{port} lässt sich nicht öffnen: {cause}. Wählen Sie einen anderen Port oder eine andere Adresse.',
  },
  tooLate: {
    en: '{name} reached the gateway too late, and was not sent.',
    de: '{name} hat das Gateway zu spät erreicht und wurde nicht gesendet.',
  },
  deadlineWithoutInstance: {
    en: '{name} has not_after, but the request has no instance whose clock that is. It was not sent.',
    de: '{name} hat not_after, aber die Anfrage nennt keine instance, für deren Uhr das gilt. Der Befehl wurde nicht gesendet.',
  },
  incompleteRequest: {
    en: 'The request did not arrive whole: it is over 4 MB, damaged or cancelled.',
    de: 'Die Anfrage kam nicht vollständig an: Sie ist größer als 4 MB, beschädigt oder wurde abgebrochen.',
  },
  wrongEventsPath: { en: 'Events are at {path}.', de: 'Ereignisse gibt es unter {path}.' },
  unknownFilter: {
    en: 'The query has no {name}. Use "cameras" or "actions".',
    de: 'Die Query kennt {name} nicht. Verwenden Sie "cameras" oder "actions".',
  },
  onlyFirstUsed: {
    en: '{name} is given more than once. Only the first value is used.',
    de: '{name} ist mehrfach angegeben. Nur der erste Wert wird verwendet.',
  },
  onlyLastUsed: {
    en: '{name} is given more than once. Only the last value is used.',
    de: '{name} ist mehrfach angegeben. Nur der letzte Wert wird verwendet.',
  },
  instanceWithoutAfter: {
    en: '"instance" is not used without "after", so nothing is replayed.',
    de: '"instance" wird ohne "after" nicht verwendet, daher wird nichts nachgeliefert.',
  },
  afterWithoutInstance: {
    en: '"after" is not used without "instance", so all that the gateway remembers is replayed.',
    de: '"after" wird ohne "instance" nicht verwendet, daher wird alles nachgeliefert, was das Gateway aufbewahrt hat.',
  },
  camerasOutsideGrant: {
    en: '{name} is limited to other cameras than {cameras}, so their events are not sent.',
    de: '{name} ist auf andere Kameras als {cameras} beschränkt, daher werden deren Ereignisse nicht gesendet.',
  },
  messageNotUsed: {
    en: 'A message to the event socket is not used. Give "actions" and "cameras" in the query of its address, and send commands over REST.',
    de: 'Eine Nachricht an den Ereignis-Socket wird nicht verwendet. Geben Sie "actions" und "cameras" in der Query seiner Adresse an, und senden Sie Befehle über REST.',
  },
  tooManyListeners: {
    en: 'The gateway has reached its limit of {limit} listeners.',
    de: 'Das Gateway hat seine Grenze von {limit} Empfängern erreicht.',
  },
  slowClient: {
    en: 'The client fell behind by more than the gateway remembers.',
    de: 'Der Client liegt weiter zurück, als das Gateway Ereignisse aufbewahrt.',
  },
  silentClient: {
    en: 'The client was silent for {seconds} s.',
    de: 'Der Client hat {seconds} s lang nichts gesendet.',
  },
});

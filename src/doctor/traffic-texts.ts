// Findings about the replies and actions that a server sent, or did not send.
import { defineTexts } from '../common/messages';

export const REPLY_TEXTS = defineTexts('doctor.reply', {
  notTried: {
    en: 'Not tried, nor the echo: nothing was sent.',
    de: 'Nicht geprüft, auch das Echo nicht: Es wurde nichts gesendet.',
  },
  pushedBack: { en: 'The server pushes our actions back.', de: 'Der Server meldet eigene Aktionen zurück.' },
  notPushedBack: {
    en: 'Not pushed back, so gevi.own is never true.',
    de: 'Sie werden nicht zurückgemeldet, daher ist gevi.own nie true.',
  },
  complaint: {
    en: 'The command got "{line}", which is no acceptance that we know. Check the product and the server\'s rights, or set a {setting}.',
    de: 'Auf den Befehl kam "{line}", und das ist keine bekannte Bestätigung. Prüfen Sie das Produkt und die Rechte am Server, oder tragen Sie unter {setting} ein Muster ein.',
  },
  unconfirmed: {
    en: 'None, though the command was carried out. Sends will be unconfirmed.',
    de: 'Keine, obwohl der Befehl ausgeführt wurde. Gesendete Befehle bleiben unbestätigt.',
  },
  none: {
    en: 'None to {command}. The server never replies, or wants a line end that is none of the usual ones.',
    de: 'Keine auf {command}. Der Server antwortet nie, oder er erwartet ein unübliches Zeilenende.',
  },
  knownFormat: { en: '"{line}", a format that the nodes read.', de: '"{line}", ein Format, das die Nodes verstehen.' },
  guessedFormat: {
    en: '"{line}", if that is the reply. The {setting} below is a guess from this one line.',
    de: '"{line}", falls das die Antwort ist. Der Wert für {setting} unten ist aus dieser einen Zeile geraten.',
  },
  echo: { en: 'Replies repeat the command.', de: 'Die Antworten wiederholen den Befehl.' },
  noEcho: { en: 'None; replies are paired by order.', de: 'Keines; Antworten werden der Reihe nach zugeordnet.' },
  refused: {
    en: 'The server refused {command}. It took neither form of arguments, so check the product.',
    de: 'Der Server hat {command} abgelehnt. Er nahm keine der beiden Argumentformen an; prüfen Sie das Produkt.',
  },
});

export const ACTION_TEXTS = defineTexts('doctor.action', {
  noneHeard: {
    en: 'None heard. Switch a camera or trip a contact during the check.',
    de: 'Keine gehört. Schalten Sie während des Tests eine Kamera um, oder lösen Sie einen Kontakt aus.',
  },
  notInCatalog: {
    en: '{count} x {action} is not in the catalog with parameters. It passes through as it is.',
    de: '{count} x {action} steht nicht mit Parametern im Katalog. Die Aktion wird unverändert durchgereicht.',
  },
  fits: { en: '{count} x {action} fits {signature}.', de: '{count} x {action} passt zur {signature}.' },
  doesNotFit: {
    en: '{count} x {action} does not fit {signature}: {problem} Correct it in a catalog file.',
    de: '{count} x {action} passt nicht zur {signature}: {problem} Korrigieren Sie das in einer Katalogdatei.',
  },
  extraParams: { en: 'it also has {params}.', de: 'Sie hat außerdem {params}.' },
  missingParams: { en: 'it lacks {params}.', de: 'Es fehlt {params}.' },
});

/** By standing. In German they follow "zur". */
export const SIGNATURE_TEXTS = defineTexts('doctor.signature', {
  documented: {
    en: "the catalog's documented signature ({params})",
    de: 'dokumentierten Signatur im Katalog ({params})',
  },
  observed: { en: "the catalog's observed signature ({params})", de: 'beobachteten Signatur im Katalog ({params})' },
  unconfirmed: {
    en: "the catalog's unconfirmed signature ({params})",
    de: 'unbestätigten Signatur im Katalog ({params})',
  },
});

export const SILENCE_TEXTS = defineTexts('doctor.silence', {
  viewer: {
    en: 'A viewer reports its switches only with "Send notification actions" on, and obeys only with remote control on.',
    de: 'Ein Viewer meldet Umschaltungen nur, wenn "Send notification actions" eingeschaltet ist, und folgt Befehlen nur bei eingeschalteter Fernsteuerung.',
  },
  getas: {
    en: 'GETAS must be switched on in GeViSet. It tells of one server only, and not of its redundant partner.',
    de: 'GETAS muss in GeViSet eingeschaltet sein. Es meldet nur die Aktionen eines Servers, nicht die seines redundanten Partners.',
  },
  taciFilters: {
    en: "The TACI plug-in's filters ActionFilterIn and ActionFilterOut can hold every action back.",
    de: 'Die Filter ActionFilterIn und ActionFilterOut des TACI-Plugins können alle Aktionen zurückhalten.',
  },
  taciServers: {
    en: "TACI needs a licence, and has two servers: one in G-Core's format and one in GeViScope's. Check which has this port.",
    de: 'TACI braucht eine Lizenz und hat zwei Server: einen im Format von G-Core und einen im Format von GeViScope. Prüfen Sie, welcher diesen Port hat.',
  },
});

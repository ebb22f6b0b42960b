import { defineTexts } from '../../common/messages';

export const TEXTS = defineTexts('links.sdk', {
  noProtoFolder: {
    en: 'The SDK bridge needs its .proto files. Set the proto folder to where they are.',
    de: 'Die SDK-Bridge braucht ihre .proto-Dateien. Tragen Sie deren Ordner als Proto-Ordner ein.',
  },
  unreadableFolder: {
    en: 'Cannot read the folder {folder}: {cause}.',
    de: 'Der Ordner {folder} lässt sich nicht lesen: {cause}.',
  },
  wrongFileCount: {
    en: '{folder} has {count} .proto files; expected 1 to {most}.',
    de: '{folder} enthält {count} .proto-Dateien; erwartet werden 1 bis {most}.',
  },
  setProtoFolder: {
    en: "Set the proto folder to the bridge's .proto files.",
    de: 'Tragen Sie als Proto-Ordner den Ordner mit den .proto-Dateien der Bridge ein.',
  },
  unreadableFile: {
    en: '{file} cannot be read: {cause}. It must be valid protobuf, saved as UTF-8.',
    de: '{file} lässt sich nicht lesen: {cause}. Die Datei muss gültiges Protobuf in UTF-8 sein.',
  },
  noService: {
    en: "The .proto files in {folder} define no service. Use the bridge's own.",
    de: 'Die .proto-Dateien in {folder} definieren keinen Dienst. Verwenden Sie die der Bridge.',
  },
  badBinding: { en: 'The binding {line} is not understood.', de: 'Die Zuordnung {line} ist unverständlich.' },
  bindingForm: {
    en: 'Write operation=Method or operation.value=field.',
    de: 'Schreiben Sie operation=Methode oder operation.wert=feld.',
  },
  severalMethods: {
    en: 'several methods fit ({methods}). Name the right one as {operation}=Method',
    de: 'Mehrere Methoden passen ({methods}). Nennen Sie die richtige als {operation}=Methode',
  },
  noMethodFits: {
    en: 'no method of {service} fits. Name the right one as {operation}=Method',
    de: 'Keine Methode von {service} passt. Nennen Sie die richtige als {operation}=Methode',
  },
  unknownMethod: { en: 'there is no method {method}', de: 'Es gibt keine Methode {method}' },
  methodLacksField: {
    en: '{method} has no field for the {value}. Name it as {operation}.{value}=field',
    de: '{method} hat kein Feld für {value}. Nennen Sie es als {operation}.{value}=feld',
  },
  unbound: {
    en: 'The SDK bridge cannot do {operation}: {reason}.',
    de: 'Die SDK-Bridge kann {operation} nicht ausführen: {reason}.',
  },
  setupFileCan: {
    en: 'A setup file or the bridge transport can.',
    de: 'Mit einer Setup-Datei oder über das Gateway geht es.',
  },
  telnetCan: { en: 'The telnet or bridge transport can.', de: 'Über Telnet oder das Gateway geht es.' },
  onlySwitches: {
    en: 'The SDK bridge can only switch and clear monitors, not send {name}. The telnet and bridge transports can.',
    de: 'Die SDK-Bridge kann nur Monitore umschalten und leeren, aber nicht {name} senden. Über Telnet oder das Gateway geht es.',
  },
  noField: {
    en: "The bridge's request has no field for {what}, so nothing was sent. Name one under bindings, or use a .set file.",
    de: 'Die Anfrage der Bridge hat kein Feld für {what}, daher wurde nichts gesendet. Nennen Sie eines in den Zuordnungen, oder verwenden Sie eine .set-Datei.',
  },
  theValue: { en: 'the {name}', de: 'den Wert {name}' },
  theActions: { en: 'the actions in {field}', de: 'die Aktionen in {field}' },
  theParameters: { en: 'the parameters of {action}', de: 'die Parameter von {action}' },
  wrongFieldType: {
    en: "The bridge's field {field} cannot hold a {type}, so nothing was sent.",
    de: 'Das Feld {field} der Bridge kann keinen Wert vom Typ {type} aufnehmen, daher wurde nichts gesendet.',
  },
  refused: { en: 'The bridge refused {method}: {reason}', de: 'Die Bridge hat {method} abgelehnt: {reason}' },
  noReason: { en: 'it gave no reason', de: 'Sie hat keinen Grund genannt' },
  noSingleList: {
    en: "The reply of the bridge's {method} has no single list to read. Bind another method.",
    de: 'Die Antwort der Bridge auf {method} enthält keine eindeutige Liste. Ordnen Sie eine andere Methode zu.',
  },
  noActionName: {
    en: 'the bridge calls its action {action}, which is no action name',
    de: 'Die Bridge nennt die Aktion {action}, und das ist kein Aktionsname',
  },
  noInput: { en: 'the bridge lists no input for it', de: 'Die Bridge nennt dafür keinen Eingang' },
  severalInputs: { en: 'the bridge lists several inputs for it', de: 'Die Bridge nennt dafür mehrere Eingänge' },
  needsName: {
    en: 'The SDK bridge takes actions by name. Give the name of the action.',
    de: 'Die SDK-Bridge nimmt Aktionen nur mit Namen an. Geben Sie den Namen der Aktion an.',
  },
  takesNoGroup: {
    en: 'The SDK bridge cannot take the group {name}. A setup file can.',
    de: 'Die SDK-Bridge kann die Gruppe {name} nicht annehmen. Mit einer Setup-Datei geht es.',
  },
});

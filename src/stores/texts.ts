import { defineTexts } from '../common/messages';

export const TEXTS = defineTexts('stores', {
  backupChanged: { en: 'Its content is not what was saved.', de: 'Ihr Inhalt ist nicht der gespeicherte.' },
  backupDamaged: {
    en: 'The backup {path} cannot be used, and is passed over: {cause}',
    de: 'Die Sicherung {path} ist unbrauchbar und wird übergangen: {cause}',
  },
  backupStays: {
    en: 'The old backup {path} could not be removed: {cause}',
    de: 'Die alte Sicherung {path} ließ sich nicht entfernen: {cause}',
  },
  staleRevision: {
    en: 'The setup has changed since revision {revision} was read, so nothing was written. Read it again and repeat the edit.',
    de: 'Das Setup hat sich geändert, seit der Stand {revision} gelesen wurde, daher wurde nichts geschrieben. Lesen Sie es erneut, und wiederholen Sie die Änderung.',
  },
  noFile: {
    en: 'Cannot edit {path}: there is no such file. Check the path.',
    de: '{path} lässt sich nicht ändern: Die Datei gibt es nicht. Prüfen Sie den Pfad.',
  },
  noPath: {
    en: "Give the path to read, as the node's path or as msg.payload.",
    de: 'Geben Sie den Pfad an, der gelesen wird, im Node oder als msg.payload.',
  },
  noName: {
    en: "Give the name to find, as the node's path or as msg.payload.",
    de: 'Geben Sie den gesuchten Namen an, als Pfad im Node oder als msg.payload.',
  },
  severalNames: {
    en: 'Give one name to find, not a list.',
    de: 'Geben Sie einen einzelnen gesuchten Namen an, keine Liste.',
  },
});

export const SDK_TEXTS = defineTexts('stores.sdk', {
  cannotEditGeviscope: {
    en: 'The SDK bridge has only mappings and G-Core servers, so it cannot edit GeViScope servers. A setup file or the bridge transport can.',
    de: 'Die SDK-Bridge kennt nur Mappings und G-Core-Server und kann daher keine GeViScope-Server ändern. Mit einer Setup-Datei oder über das Gateway geht das.',
  },
  cannotCopy: {
    en: 'The SDK bridge has only mappings and G-Core servers, so it cannot copy a mapping or output. A setup file or the bridge transport can.',
    de: 'Die SDK-Bridge kennt nur Mappings und G-Core-Server und kann daher kein Mapping und keinen Ausgang kopieren. Mit einer Setup-Datei oder über das Gateway geht das.',
  },
  cannotDo: {
    en: 'The SDK bridge has only mappings and G-Core servers, so it cannot do "{op}". A setup file or the bridge transport can.',
    de: 'Die SDK-Bridge kennt nur Mappings und G-Core-Server und kann daher "{op}" nicht ausführen. Mit einer Setup-Datei oder über das Gateway geht das.',
  },
  cannotGiveFile: {
    en: 'The SDK bridge has only mappings and G-Core servers, so it cannot give the whole setup. A setup file or the bridge transport can.',
    de: 'Die SDK-Bridge kennt nur Mappings und G-Core-Server und kann daher nicht das ganze Setup liefern. Mit einer Setup-Datei oder über das Gateway geht das.',
  },
  cannotCompare: {
    en: 'The SDK bridge has only mappings and G-Core servers, so it cannot be compared with a file. A setup file or the bridge transport can.',
    de: 'Die SDK-Bridge kennt nur Mappings und G-Core-Server und kann daher nicht mit einer Datei verglichen werden. Mit einer Setup-Datei oder über das Gateway geht das.',
  },

  needsName: {
    en: 'The SDK bridge takes an action as its name and params, and not as text or a code.',
    de: 'Die SDK-Bridge nimmt eine Aktion als name und params, nicht als Text oder Code.',
  },
  otherInput: {
    en: 'an input other than CrossSwitch of one camera',
    de: 'einen anderen Eingang als CrossSwitch einer Kamera',
  },
  needsPassword: {
    en: 'The bridge lists no password for {alias}, and an update without one might erase it. Give the password, or "" for none.',
    de: 'Die Bridge nennt kein Passwort für {alias}, und eine Änderung ohne Passwort könnte es löschen. Geben Sie das Passwort an, oder "" für keines.',
  },
  passwordNotSent: {
    en: 'The bridge lists no password for {alias} and nothing else changes, so the empty password is not sent.',
    de: 'Die Bridge nennt kein Passwort für {alias}, und sonst ändert sich nichts, daher wird das leere Passwort nicht gesendet.',
  },
  noOutputCaption: {
    en: 'The SDK bridge keeps no caption of an output.',
    de: 'Die SDK-Bridge speichert keine Beschriftung eines Ausgangs.',
  },
  mappingsNotListed: {
    en: 'The bridge cannot list mappings, so those that use the server were not looked at.',
    de: 'Die Bridge kann keine Mappings auflisten, daher wurden die, die den Server nutzen, nicht geprüft.',
  },

  stoppedAt: { en: 'Stopped at {change}', de: 'Abgebrochen bei {change}' },
  nothingApplied: { en: 'Nothing was applied before it.', de: 'Davor wurde nichts übernommen.' },
  partlyApplied: {
    en: '{count} of {total} changes were applied, and stay: {changes}. Read again before you go on.',
    de: '{count} von {total} Änderungen {count|wurde übernommen und bleibt|wurden übernommen und bleiben}: {changes}. Lesen Sie erneut, bevor Sie fortfahren.',
  },
});

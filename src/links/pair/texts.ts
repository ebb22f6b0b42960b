import { defineTexts } from '../../common/messages';

export const TEXTS = defineTexts('links.pair', {
  sameAddress: {
    en: "The standby has the primary's address, {address}. Give the other server's host or port.",
    de: 'Der Standby-Server hat die Adresse des Primärservers, {address}. Geben Sie Host oder Port des anderen Servers an.',
  },
  needsHost: {
    en: '{name} is set, but {host} is empty. Give the host, or clear the other.',
    de: '{name} ist gesetzt, aber {host} ist leer. Geben Sie den Host an, oder leeren Sie das andere Feld.',
  },
  needsEventsUrl: {
    en: 'Without {name}, no action would be heard after a failover. Give it as well.',
    de: 'Ohne {name} käme nach einer Umschaltung keine Aktion mehr an. Geben Sie sie ebenfalls an.',
  },
  bothDown: {
    en: 'neither server answers (primary: {primary}; standby: {standby})',
    de: 'Keiner der beiden Server antwortet (Primärserver: {primary}; Standby-Server: {standby})',
  },
  failedOver: {
    en: '{to} has taken over from {from} ({problem})',
    de: '{to} hat von {from} übernommen ({problem})',
  },
  notInCharge: {
    en: '{address} refused {command}, and has accepted no command since the failover. It may not have taken over yet, or the command is wrong.',
    de: '{address} hat {command} abgelehnt und seit der Umschaltung noch keinen Befehl angenommen. Vielleicht hat der Server noch nicht übernommen, oder der Befehl ist falsch.',
  },
  copyRefused: {
    en: '{address} refuses commands while the other server is in charge. Sending to both has no effect on it.',
    de: '{address} lehnt Befehle ab, solange der andere Server aktiv ist. Das Senden an beide bewirkt dort nichts.',
  },
});

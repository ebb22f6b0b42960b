import { defineTexts } from '../src/common/messages';

export const TEXTS = defineTexts('host.records', {
  stillOwed: {
    en: 'No server node has {address} any more, and it is still owed: {commands}.',
    de: 'Kein Server-Node hat mehr die Adresse {address}, und dort ist noch offen: {commands}.',
  },
  notResumed: {
    en: 'Actions may have been missed: what the gateway heard while Node-RED was off is not replayed. The saved state may be outdated, since {doubt}.',
    de: 'Es können Aktionen fehlen: Was das Gateway gehört hat, während Node-RED aus war, wird nicht nachgeliefert. Der gespeicherte Zustand kann veraltet sein, denn {doubt}.',
  },
  delivering: {
    en: 'That goes to this address alone, as soon as it can be reached.',
    de: 'Das geht nur an diese Adresse, sobald sie erreichbar ist.',
  },
  unreachable: {
    en: 'That goes to this address alone, once a server node has that address.',
    de: 'Das geht nur an diese Adresse, sobald ein Server-Node sie hat.',
  },
  foreign: {
    en: 'The record is held, and nothing is sent: another installation wrote it, in {folder} on {host}, and may still be running.',
    de: 'Der Datensatz wird zurückgehalten, und nichts wird gesendet: Eine andere Installation hat ihn geschrieben, in {folder} auf {host}, und läuft vielleicht noch.',
  },
  ownerUnknown: {
    en: 'The record is held, and nothing is sent: an earlier release wrote it, perhaps in another installation.',
    de: 'Der Datensatz wird zurückgehalten, und nichts wird gesendet: Eine frühere Version hat ihn geschrieben, vielleicht in einer anderen Installation.',
  },
  age: { en: 'It is {age} old.', de: 'Sein Alter beträgt {age}.' },
  deliverOrDiscard: {
    en: 'Deliver or discard it in the Geutebrück sidebar.',
    de: 'Stellen Sie ihn in der Geutebrück-Seitenleiste zu, oder verwerfen Sie ihn dort.',
  },
  discard: {
    en: 'To give that up, discard it in the Geutebrück sidebar.',
    de: 'Um das aufzugeben, verwerfen Sie es in der Geutebrück-Seitenleiste.',
  },
  noWayThere: {
    en: 'The record cannot be delivered from here, since it does not hold all that is needed to reach {address}. Deploy a server node with that address.',
    de: 'Der Datensatz lässt sich von hier nicht zustellen, da er nicht alles enthält, um {address} zu erreichen. Übernehmen Sie einen Server-Node mit dieser Adresse.',
  },
  gone: {
    en: 'That record is no longer held. It has been delivered or discarded, or a server node has its address.',
    de: 'Dieser Datensatz wird nicht mehr zurückgehalten. Er wurde zugestellt oder verworfen, oder ein Server-Node hat seine Adresse.',
  },
  notRemoved: {
    en: 'The record of {address} cannot be deleted. Check that Node-RED may write to {folder}.',
    de: 'Der Datensatz von {address} lässt sich nicht löschen. Prüfen Sie, ob Node-RED in {folder} schreiben darf.',
  },
  released: {
    en: '{user} has asked for the held record of {address} to be delivered.',
    de: '{user} hat die Zustellung des zurückgehaltenen Datensatzes von {address} veranlasst.',
  },
  discarded: {
    en: '{user} has discarded what {address} was owed: {commands}.',
    de: '{user} hat verworfen, was bei {address} offen war: {commands}.',
  },
  settled: { en: 'Nothing more is owed to {address}.', de: 'Bei {address} ist nichts mehr offen.' },
  cannotReach: { en: 'Cannot reach {address}: {problem}', de: '{address} ist nicht erreichbar: {problem}' },
  cannotFinish: {
    en: 'Cannot finish with an earlier server: {problem}',
    de: 'Ein früherer Server lässt sich nicht abschließen: {problem}',
  },
  flowsStopped: {
    en: 'The flows are stopped, so nothing goes to {address} until they start. It waits for: {commands}.',
    de: 'Die Flows sind gestoppt, daher geht bis zu ihrem Start nichts an {address}. Dort ist offen: {commands}.',
  },
  leftBehind: {
    en: 'The server node has left {address}, and its areas, bypasses and delays do not move with it.',
    de: 'Der Server-Node hat {address} verlassen, und seine Bereiche, Überbrückungen und Verzögerungen ziehen nicht mit um.',
  },
  nodeGone: {
    en: 'The alarm {name} has been ended, since its node is gone.',
    de: 'Der Alarm {name} wurde beendet, da sein Node nicht mehr da ist.',
  },
  nodeElsewhere: {
    en: 'The alarm {name} has been ended, since its node cannot start or has another server now.',
    de: 'Der Alarm {name} wurde beendet, da sein Node nicht starten kann oder jetzt einen anderen Server hat.',
  },
  endedByDelivery: {
    en: 'The alarm {name} has been ended, since {user} has had its held record delivered.',
    de: 'Der Alarm {name} wurde beendet, da {user} seinen zurückgehaltenen Datensatz zustellen ließ.',
  },
  noFolder: {
    en: 'Node-RED has no user folder to write to.',
    de: 'Node-RED hat keinen Benutzerordner, in den es schreiben kann.',
  },
  inContext: {
    en: 'State is kept in the context store instead, and outlasts a restart only if that store does.',
    de: 'Der Zustand liegt stattdessen im Kontextspeicher und übersteht einen Neustart nur, wenn dieser es tut.',
  },
  contextSilent: { en: 'the context store does not answer', de: 'der Kontextspeicher antwortet nicht' },
  legacyUnreadable: {
    en: 'Cannot take over the saved {subject} of release 0.1: {problem}',
    de: 'Der gespeicherte Eintrag {subject} der Version 0.1 lässt sich nicht übernehmen: {problem}',
  },
});

export const DOUBTS = defineTexts('host.records.doubt', {
  fromContext: {
    en: 'it comes from the context store, which may not have saved the last changes',
    de: 'er stammt aus dem Kontextspeicher, der die letzten Änderungen vielleicht nicht gespeichert hat',
  },
});

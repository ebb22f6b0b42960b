import { defineTexts } from '../../src/common/messages';

export const TEXTS = defineTexts('alarm', {
  trigger: { en: 'Trigger {number} of {list}', de: 'Auslöser {number} von {list}' },
  action: { en: 'Action {number} of {list}', de: 'Aktion {number} von {list}' },
  triggerInDialog: { en: 'Trigger {number} under "{list}"', de: 'Auslöser {number} unter „{list}“' },
  actionInDialog: { en: 'Action {number} under "{list}"', de: 'Aktion {number} unter „{list}“' },
  theTrigger: { en: 'the trigger', de: 'den Auslöser' },
  theAction: { en: 'the action', de: 'die Aktion' },
  theEventType: { en: 'the event type', de: 'den Ereignistyp' },
  theForeignKey: { en: 'the foreign key', de: 'den Fremdschlüssel' },
  recording: { en: 'The recording', de: 'Aufzeichnung' },
  otherRecorder: { en: 'The other recorder', de: 'Der andere Rekorder' },
  cameras: { en: 'Cameras', de: 'Kameras' },
  monitors: { en: 'Monitors', de: 'Monitore' },
  contacts: { en: 'Contacts', de: 'Kontakte' },
  outputs: { en: 'Outputs', de: 'Ausgänge' },
  outputsNotKept: {
    en: 'The editor takes the property "outputs" for the number of ports, and does not keep these contacts. Name it "outputContacts".',
    de: 'Der Editor hält die Eigenschaft "outputs" für die Zahl der Anschlüsse und behält diese Kontakte nicht. Nennen Sie sie "outputContacts".',
  },
  outputsNotUsed: {
    en: 'The property "outputs" is not used, since "outputContacts" is set.',
    de: 'Die Eigenschaft "outputs" wird nicht verwendet, da "outputContacts" gesetzt ist.',
  },
  holdWithoutMonitors: {
    en: 'The alarm has no monitors, so it has none to hold.',
    de: 'Der Alarm hat keine Monitore und kann daher keinen festhalten.',
  },
  noContactListed: {
    en: "None of the node's contacts is in the inventory: {contacts}. It listens to them all the same. Correct the numbers, or add them to the inventory.",
    de: 'Keiner der Kontakte des Nodes steht im Inventar: {contacts}. Er hört trotzdem auf sie. Korrigieren Sie die Nummern, oder tragen Sie sie in das Inventar ein.',
  },
  undefinedArea: {
    en: 'No area node defines the area {name} on this server, so it is always armed.',
    de: 'Kein Bereichs-Node legt auf diesem Server den Bereich {name} fest, daher ist er immer scharf.',
  },
  faulty: {
    en: 'The cause of the alarm {name} has changed more than {limit} times in a minute, and counts as faulty. It still alarms. Repair or bypass it.',
    de: 'Die Ursache des Alarms {name} hat in einer Minute mehr als {limit}-mal gewechselt und gilt als gestört. Sie löst weiterhin aus. Reparieren oder überbrücken Sie den Melder.',
  },
  expectedActionText: { en: 'expected action text', de: 'erwartet wird Aktionstext' },
  evaluatedValue: {
    en: "An alarm's actions take fixed values, but {name} is of the type {type}.",
    de: 'Die Aktionen eines Alarms brauchen feste Werte, aber {name} ist vom Typ {type}.',
  },
  contactsUnheard: {
    en: 'The link was interrupted, so a change of these contacts may have been missed. They count as unchanged: {contacts}.',
    de: 'Die Verbindung war unterbrochen, daher kann eine Änderung dieser Kontakte verpasst worden sein. Sie gelten als unverändert: {contacts}.',
  },
  unknownPolarity: {
    en: 'The inventory cannot be read, so it is unknown whether contact {contact} is inverted. Each of its reports counts as a start, and none ends its alarm.',
    de: 'Das Inventar lässt sich nicht lesen, daher ist unbekannt, ob Kontakt {contact} invertiert ist. Jede seiner Meldungen gilt als Start, und keine beendet seinen Alarm.',
  },
  unreadableContact: {
    en: 'Contact {contact} reports {state}, which neither raises nor clears its alarm.',
    de: 'Kontakt {contact} meldet {state}, was seinen Alarm weder auslöst noch beendet.',
  },
});

export const STATUS = defineTexts('alarm.status', {
  badTrigger: { en: 'bad trigger', de: 'Auslöser falsch' },
  disarmed: { en: 'disarmed', de: 'unscharf' },
  waiting: { en: 'delayed', de: 'verzögert' },
  bypassed: { en: 'bypassed', de: 'überbrückt' },
  faulty: { en: 'faulty', de: 'gestört' },
  unknownContacts: { en: 'unknown contacts', de: 'Kontakte unbekannt' },
  noRecorder: { en: 'no recorder', de: 'kein Rekorder' },
});

/** By the alarm's state, while a command is owed. */
export const OWED_STATUS = defineTexts('alarm.status.owed', {
  idle: { en: 'end still owed', de: 'Ende noch offen' },
  active: { en: 'active, some owed', de: 'aktiv, Rest offen' },
  acknowledged: { en: 'acked, some owed', de: 'quitt., Rest offen' },
});

import { defineTexts } from '../../src/common/messages';

export const TEXTS = defineTexts('area', {
  noName: {
    en: 'The area needs a name, which its alarm nodes then give as their area.',
    de: 'Der Bereich braucht einen Namen, den seine Alarm-Nodes dann als ihren Bereich angeben.',
  },
  needsOwnArea: {
    en: 'A node with the area * defines none, so {name} must be empty. Set it in the node of that area.',
    de: 'Ein Node mit dem Bereich * legt keinen fest, daher muss {name} leer sein. Stellen Sie das im Node des Bereichs ein.',
  },
  otherDelays: {
    en: 'Another node gives the area {name} a shorter delay, and that one counts.',
    de: 'Ein anderer Node gibt dem Bereich {name} eine kürzere Verzögerung, und diese gilt.',
  },
  lostKeySwitch: {
    en: 'The area {name} is now armed: contact {contact} had disarmed it, and is not its key switch any more.',
    de: 'Der Bereich {name} ist jetzt scharf: Kontakt {contact} hatte ihn unscharf geschaltet und ist nicht mehr sein Schlüsselschalter.',
  },
  unknownPolarity: {
    en: 'The inventory cannot be read, so it is unknown whether the key switch, contact {contact}, is inverted. Each of its reports arms the area.',
    de: 'Das Inventar lässt sich nicht lesen, daher ist unbekannt, ob der Schlüsselschalter, Kontakt {contact}, invertiert ist. Jede seiner Meldungen schaltet den Bereich scharf.',
  },
  unreadableKeySwitch: {
    en: 'The key switch, contact {contact}, reports {state}, which is neither on nor off. That counts as armed.',
    de: 'Der Schlüsselschalter, Kontakt {contact}, meldet {state}, also weder ein noch aus. Das gilt als scharf.',
  },
});

export const STATUS = defineTexts('area.status', {
  disarmed: { en: 'disarmed', de: 'unscharf' },
  arming: { en: 'exit delay', de: 'Ausgangsverz.' },
  armed: { en: 'armed', de: 'scharf' },
  unguarded: { en: 'armed, unguarded', de: 'scharf, unbewacht' },
  entry: { en: 'entry delay', de: 'Eingangsverz.' },
});

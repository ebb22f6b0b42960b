import { defineTexts } from '../../common/messages';

export const EDIT_TEXTS = defineTexts('setup.edits', {
  theEdit: { en: 'the edit', de: 'die Änderung' },
  edit: { en: 'Edit {number}', de: 'Änderung {number}' },
  mapping: { en: 'Mapping {id}', de: 'Mapping {id}' },
  tooManyEdits: {
    en: 'More edits than the limit of 10,000. Split the list.',
    de: 'Mehr Änderungen als die Grenze von 10.000. Teilen Sie die Liste auf.',
  },
  expectedEdit: {
    en: 'expected an edit whose op is set, delete, replace, clone, retarget, or create-, update- or delete- with mapping or server',
    de: 'erwartet wird eine Änderung, deren op set, delete, replace, clone, retarget oder create-, update- oder delete- mit mapping oder server ist',
  },
  expectedPath: { en: 'expected a path such as GETAS/TCPPort', de: 'erwartet wird ein Pfad wie GETAS/TCPPort' },
  expectedServer: {
    en: 'expected the id or alias of a server',
    de: 'erwartet wird die Nummer oder der Alias eines Servers',
  },
  expectedAlias: { en: 'expected the alias of a server', de: 'erwartet wird der Alias eines Servers' },
  emptySetup: {
    en: 'The new setup is empty, and would wipe the whole file.',
    de: 'Das neue Setup ist leer und würde die ganze Datei löschen.',
  },
  userChanged: {
    en: 'A user was changed. Its Checksum cannot be computed and is left as it is, so GeViSet may reject the user.',
    de: 'Ein Benutzer wurde geändert. Seine Checksum lässt sich nicht berechnen und bleibt, wie sie ist, daher lehnt GeViSet den Benutzer vielleicht ab.',
  },
  emptyPath: {
    en: 'The path is empty. Name an entry, such as GETAS/TCPPort.',
    de: 'Der Pfad ist leer. Nennen Sie einen Eintrag, etwa GETAS/TCPPort.',
  },
  howToCreate: {
    en: 'To add an entry, ask for it with create: true (--create).',
    de: 'Um einen Eintrag anzulegen, geben Sie create: true an (--create).',
  },
  typeIsKept: {
    en: '{path} is of type {type}, which a set keeps. Delete it first to change that.',
    de: '{path} hat den Typ {type}, den ein set beibehält. Um ihn zu ändern, löschen Sie den Eintrag zuerst.',
  },
  unknownServer: { en: 'There is no server {server}.', de: 'Es gibt keinen Server {server}.' },
  readServers: { en: 'Read the servers to see their ids.', de: 'Lesen Sie die Server, um ihre Nummern zu sehen.' },
  ambiguousServer: {
    en: 'More than one server is {server}. Add product: "gcore" or "geviscope".',
    de: '{server} passt auf mehrere Server. Ergänzen Sie product: "gcore" oder "geviscope".',
  },
  serverInUse: {
    en: 'The {product} server {alias} is used by {count} {count|mapping|mappings} ({ids}).',
    de: 'Der {product}-Server {alias} wird von {count} {count|Mapping|Mappings} verwendet ({ids}).',
  },
  changeOrForce: {
    en: 'Change them first, or delete it with force: true.',
    de: 'Ändern Sie diese zuerst, oder löschen Sie ihn mit force: true.',
  },
  outputsLeadNowhere: {
    en: 'Their outputs to it now lead nowhere.',
    de: 'Deren Ausgänge an ihn führen jetzt ins Leere.',
  },
  aliasLength: { en: 'An alias has 1 to 100 characters.', de: 'Ein Alias hat 1 bis 100 Zeichen.' },
  aliasTaken: {
    en: 'Server {id} already has the alias {alias}. Choose another.',
    de: 'Server {id} hat schon den Alias {alias}. Wählen Sie einen anderen.',
  },
  noGeviscopeEntry: {
    en: 'The GeViScope servers of this file have no entry {entry}. Leave {field} out.',
    de: 'Die GeViScope-Server dieser Datei haben keinen Eintrag {entry}. Lassen Sie {field} weg.',
  },
  noGeviscopeModel: {
    en: 'The entries of a GeViScope server are not known. Add one in GeViSet and export again; further ones are modelled on it.',
    de: 'Die Einträge eines GeViScope-Servers sind nicht bekannt. Legen Sie einen in GeViSet an, und exportieren Sie erneut; er dient weiteren als Vorlage.',
  },
  modelledServer: {
    en: 'The new GeViScope server is modelled on server {server}, whose other entries it copies. Check it in GeViSet.',
    de: 'Der neue GeViScope-Server hat Server {server} als Vorlage und übernimmt dessen übrige Einträge. Prüfen Sie ihn in GeViSet.',
  },
  unknownMapping: {
    en: 'There is no mapping {id}: read the mappings to see their ids.',
    de: 'Es gibt kein Mapping {id}: Lesen Sie die Mappings, um ihre Nummern zu sehen.',
  },
  deletedMapping: {
    en: 'There is no mapping {id}: an earlier edit of the list deleted it.',
    de: 'Es gibt kein Mapping {id}: Eine frühere Änderung der Liste hat es gelöscht.',
  },
  noActionName: { en: 'Give the name of the action.', de: 'Geben Sie den Namen der Aktion an.' },
  badActionName: { en: '{name} is no action name.', de: '{name} ist kein Aktionsname.' },
  noOutputToCopy: {
    en: 'There is no output {output} to copy.',
    de: 'Es gibt keinen Ausgang {output} zum Kopieren.',
  },
  serverAndProduct: {
    en: 'An output for a recorder needs its alias as server; one for GeViSoft itself has none.',
    de: 'Ein Ausgang an einen Rekorder braucht dessen Alias als Server; einer an GeViSoft selbst hat keinen.',
  },
  noProduct: {
    en: 'Give the product of the server {alias}: gcore or geviscope.',
    de: 'Geben Sie das Produkt des Servers {alias} an: gcore oder geviscope.',
  },
  unlistedServer: {
    en: 'The file lists no {product} server {alias}.',
    de: 'Die Datei enthält keinen {product}-Server {alias}.',
  },
  unknownParam: { en: 'There is no parameter {param}.', de: 'Es gibt keinen Parameter {param}.' },
  unpairedParam: {
    en: "The setup has no parameter {param} for {product}'s {action}. It has: {stored}.",
    de: 'Das Setup hat für {action} von {product} keinen Parameter {param}. Es hat: {stored}.',
  },
  howToPair: {
    en: "Use the setup's names, or pair them with ours in the Mappings sidebar or with gevi catalog teach.",
    de: 'Verwenden Sie die Namen des Setups, oder ordnen Sie sie unseren zu: in der Seitenleiste unter Mappings oder mit gevi catalog teach.',
  },
  unconfirmedParams: {
    en: 'The setup has no {action} to go by, and the names of its parameters ({params}) are unconfirmed. Look at the mapping in GeViSet.',
    de: 'Das Setup hat kein {action} als Vorlage, und die Namen seiner Parameter ({params}) sind unbestätigt. Prüfen Sie das Mapping in GeViSet.',
  },
  paramTwice: {
    en: '{param} is given twice, with one place for it.',
    de: '{param} ist doppelt angegeben, hat aber nur einen Platz.',
  },
  namelessParam: {
    en: '{param} has no name that can be stored. Name it, or give the values in order.',
    de: '{param} hat keinen Namen, der sich speichern lässt. Benennen Sie den Parameter, oder geben Sie die Werte der Reihe nach an.',
  },
  namelessCode: {
    en: 'The code {code} is taken as given; nothing known says which action it is.',
    de: 'Der Code {code} wird ungeprüft verwendet; zu welcher Aktion er gehört, ist nicht bekannt.',
  },
  unconfirmedCode: {
    en: 'The code {code} for {action} is taken as given; nothing known confirms it.',
    de: 'Der Code {code} für {action} wird ungeprüft verwendet; eine Bestätigung gibt es nicht.',
  },
  wrongCode: {
    en: "{product}'s {action} cannot have the code {code}: its code is {right}.",
    de: '{action} von {product} kann nicht den Code {code} haben: Richtig ist {right}.',
  },
  codeTaken: {
    en: "{product}'s {action} cannot have the code {code}: that is the code of {owner}.",
    de: '{action} von {product} kann nicht den Code {code} haben: Der gehört zu {owner}.',
  },
  correctCode: {
    en: 'Correct it here or in the catalog file.',
    de: 'Korrigieren Sie das hier oder in der Katalogdatei.',
  },
  severalCodes: {
    en: "The file has the codes {codes} for {product}'s {action}. Put the right one in the site's catalog file.",
    de: 'Die Datei hat die Codes {codes} für {action} von {product}. Tragen Sie den richtigen in die Katalogdatei der Anlage ein.',
  },
  noCode: {
    en: "No code is known for {product}'s {action}, and a wrong one would show in GeViSet as another action.",
    de: 'Für {action} von {product} ist kein Code bekannt, und ein falscher erschiene in GeViSet als andere Aktion.',
  },
  showCode: {
    en: 'Add one mapping with that action in GeViSet and export again.',
    de: 'Legen Sie in GeViSet ein Mapping mit dieser Aktion an, und exportieren Sie erneut.',
  },
  showAndNameCode: {
    en: 'Add one mapping with that action in GeViSet and export again, look up its code with "gevi mappings list", and {howToName}.',
    de: 'Legen Sie in GeViSet ein Mapping mit dieser Aktion an, exportieren Sie erneut, und schlagen Sie den Code mit "gevi mappings list" nach. {howToName}.',
  },
  howToNameCode: {
    en: "name the code in the sidebar's Mappings tab, or add {entry} to the site's catalog file",
    de: 'Benennen Sie den Code in der Seitenleiste unter „Mappings“, oder tragen Sie {entry} in die Katalogdatei der Anlage ein',
  },
  and: { en: '{first} and {last}', de: '{first} und {last}' },
  or: { en: '{first} or {last}', de: '{first} oder {last}' },
  unreadableModel: {
    en: 'Mapping {id} has an unreadable action, so it cannot be a model.',
    de: 'Mapping {id} hat eine nicht lesbare Aktion und taugt daher nicht als Vorlage.',
  },
  modelLacksCamera: {
    en: 'No parameter of mapping {id} holds the camera {camera}.',
    de: 'Kein Parameter von Mapping {id} enthält die Kamera {camera}.',
  },
  tooManyClones: {
    en: 'That would make more mappings than the limit of 100,000.',
    de: 'Das ergäbe mehr Mappings als die Grenze von 100.000.',
  },
  cameras: { en: '{count} {count|camera|cameras} ({numbers})', de: '{count} {count|Kamera|Kameras} ({numbers})' },
  cloneExists: {
    en: 'Skipped, since that mapping exists: {cameras}.',
    de: 'Übersprungen, da es das Mapping schon gibt: {cameras}.',
  },
  cloneWasAdapted: {
    en: 'Skipped, since a mapping with that caption and input exists, though its outputs differ: {cameras}.',
    de: 'Übersprungen, da es ein Mapping mit dieser Beschriftung und diesem Eingang gibt, wenn auch mit anderen Ausgängen: {cameras}.',
  },
  cloneSharesInput: {
    en: 'Added beside another mapping with the same input, so both will fire: {cameras}.',
    de: 'Neben einem anderen Mapping mit demselben Eingang angelegt, sodass beide auslösen: {cameras}.',
  },
  inputLacksCamera: {
    en: 'The input of mapping {id} does not hold the camera, so it fires all clones at once.',
    de: 'Der Eingang von Mapping {id} enthält die Kamera nicht und löst daher alle Klone zugleich aus.',
  },
  notKnownAsCamera: {
    en: 'In mapping {id}, {params} stays {camera}: it is not known to be a camera. Check the captions too.',
    de: 'In Mapping {id} bleibt es für {params} bei {camera}: Dass eine Kamera gemeint ist, ist nicht bekannt. Prüfen Sie auch die Beschriftungen.',
  },
  unknownAlias: { en: 'The setup has no server {alias}.', de: 'Das Setup hat keinen Server {alias}.' },
  sameServers: {
    en: 'Both servers are {alias}. Choose two different ones.',
    de: 'Beide Server sind {alias}. Wählen Sie zwei verschiedene.',
  },
  noOutputTo: { en: 'No output goes to {alias}.', de: 'Kein Ausgang geht an {alias}.' },
  noChosenOutputTo: {
    en: 'No output of those mappings goes to {alias}.',
    de: 'Kein Ausgang dieser Mappings geht an {alias}.',
  },
  editsReplaced: {
    en: 'The edits before edit {number} have no effect, since it replaces the whole setup.',
    de: 'Die Änderungen vor Änderung {number} bleiben ohne Wirkung, da diese das ganze Setup ersetzt.',
  },
  otherMappingId: {
    en: 'mapping.id is {given}, and is not used: the edit changes mapping {id}.',
    de: 'mapping.id ist {given} und wird nicht verwendet: Geändert wird Mapping {id}.',
  },
  otherServerId: {
    en: 'server.id is {given}, and is not used: the edit changes server {id}.',
    de: 'server.id ist {given} und wird nicht verwendet: Geändert wird Server {id}.',
  },
  otherProduct: {
    en: "server.product is {given}, and is not used: the edit's product is {product}.",
    de: 'server.product ist {given} und wird nicht verwendet: Das Produkt der Änderung ist {product}.',
  },
  textNotUsed: {
    en: 'The text of the output {action} is not used, since the name and params beside it say something else. Give only one of the two.',
    de: 'Der text des Ausgangs {action} wird nicht verwendet, da name und params daneben etwas anderes besagen. Geben Sie nur eines von beiden an.',
  },
  paramsNotUsed: {
    en: 'The params of the output {action} are not used, since its text says something else. Give only one of the two.',
    de: 'Die params des Ausgangs {action} werden nicht verwendet, da sein text etwas anderes besagt. Geben Sie nur eines von beiden an.',
  },
});

import { defineTexts } from '../../src/common/messages';

export const TEXTS = defineTexts('nodes', {
  noServer: {
    en: 'No server is chosen, or it is disabled. Open the node and pick one.',
    de: 'Es ist kein Server gewählt, oder er ist deaktiviert. Öffnen Sie den Node, und wählen Sie einen.',
  },
  stopped: {
    en: 'The node was stopped before it could act on this msg.',
    de: 'Der Node wurde angehalten, bevor er diese msg bearbeiten konnte.',
  },
  tooOld: {
    en: 'Actions older than {seconds} s are refused, beginning with {action}.',
    de: 'Aktionen, die älter als {seconds} s sind, werden verworfen, beginnend mit {action}.',
  },
  longPast: {
    en: 'Actions from long before Node-RED started are refused, beginning with {action}. To get them, set {setting}.',
    de: 'Aktionen von lange vor dem Start von Node-RED werden verworfen, beginnend mit {action}. Um sie zu erhalten, setzen Sie {setting}.',
  },
  backlogFull: {
    en: 'More than {limit} actions and changes came while the node was stopped. The oldest {count} are lost.',
    de: 'Während der Node angehalten war, kamen mehr als {limit} Aktionen und Änderungen. Die ältesten {count} sind verloren.',
  },
  maskedPassword: {
    en: 'A parameter holds asterisks in place of a password. Take the real one from an environment variable.',
    de: 'Ein Parameter enthält Sternchen statt eines Passworts. Nehmen Sie das echte aus einer Umgebungsvariable.',
  },
  filterWithoutValue: {
    en: 'This cannot match: the filter on {param} has no value.',
    de: 'Das passt nie: Der Filter auf {param} hat keinen Wert.',
  },
  filtersContradict: {
    en: 'This cannot match: all filters must pass, and two want different values for {param}. Use "is one of".',
    de: 'Das passt nie: Alle Filter müssen zutreffen, und zwei verlangen verschiedene Werte für {param}. Verwenden Sie „ist eins von“.',
  },
  misspeltAction: {
    en: '{name} is not in the catalog. Did you mean "{meant}"? If it is right, add it to your catalog file.',
    de: '{name} steht nicht im Katalog. Meinten Sie "{meant}"? Wenn der Name stimmt, tragen Sie ihn in Ihre Katalogdatei ein.',
  },
  gevisoftAction: {
    en: '{name} is an action of GeViSoft, and the server is a {product}. Choose one of its own, or press Learn. If it does report this one, add it to your catalog file.',
    de: '{name} ist eine Aktion von GeViSoft, der Server ist aber ein {product}. Wählen Sie eine seiner Aktionen, oder lernen Sie sie an. Falls er diese doch meldet, tragen Sie sie in Ihre Katalogdatei ein.',
  },
  onlySwitches: {
    en: "The server's {setting} is the SDK bridge, which can only switch and clear monitors.",
    de: 'Beim Server ist unter {setting} die SDK-Bridge gewählt, und die kann Monitore nur aufschalten und leeren.',
  },
  outsideFolder: {
    en: 'msg.filename {name} is outside the folder that the node allows.',
    de: 'msg.filename {name} liegt außerhalb des Ordners, den der Node erlaubt.',
  },
  setupNoBuffer: {
    en: 'The node has no server or file, so {property} must hold the setup as a Buffer, got {value}.',
    de: 'Der Node hat weder Server noch Datei, daher muss {property} das Setup als Buffer enthalten. Angegeben ist {value}.',
  },
  earlierSetupNoBuffer: {
    en: 'For a diff, msg.payload must hold the earlier setup as a Buffer, got {value}.',
    de: 'Für einen Vergleich muss msg.payload das frühere Setup als Buffer enthalten. Angegeben ist {value}.',
  },
  emptyVariable: {
    en: 'The environment variable {variable} is empty, so the setting {name} is not filled in.',
    de: 'Die Umgebungsvariable {variable} ist leer, daher ist die Einstellung {name} nicht ausgefüllt.',
  },
  emptyParameter: {
    en: 'The environment variable {variable} is empty, so the parameter {name} gets nothing from it.',
    de: 'Die Umgebungsvariable {variable} ist leer, daher erhält der Parameter {name} nichts aus ihr.',
  },
  dashForEmpty: {
    en: 'Give the variable a value, or "-" to leave the setting empty on purpose.',
    de: 'Geben Sie der Variable einen Wert, oder "-", wenn die Einstellung leer bleiben soll.',
  },
  inInstance: { en: 'The node is in the subflow {name}.', de: 'Der Node liegt im Subflow {name}.' },
  someText: { en: 'text', de: 'Text' },
  settingNotUsed: {
    en: 'The setting {name} is not used when {other} is {value}.',
    de: 'Die Einstellung {name} wird nicht verwendet, wenn {other} auf {value} steht.',
  },
});

/** To follow "Check". */
export const NODE_SUBJECTS = defineTexts('nodes.subject', {
  name: { en: "the node's name", de: 'den Namen des Nodes' },
  server: { en: "the node's server", de: 'den Server des Nodes' },
  setting: { en: "the node's settings: {name}", de: 'die Einstellungen des Nodes: {name}' },
  parameter: { en: 'the parameter {name}', de: 'den Parameter {name}' },
});

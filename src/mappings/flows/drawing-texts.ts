import { defineTexts } from '../../common/messages';

/** The nodes that a mapping is drawn with, and what a server cannot do of them. */
export const DRAWING_TEXTS = defineTexts('mappings.drawing', {
  node: { en: '{type} {name}', de: '{type} {name}' },
  tab: { en: 'tab {name}', de: 'Tab {name}' },
  subflow: { en: 'subflow {name}', de: 'Subflow {name}' },
  inGroup: { en: '{node} in {group}', de: '{node} in der Gruppe {group}' },
  withId: { en: '{node} ({id})', de: '{node} ({id})' },

  theFlows: { en: 'the flows', de: 'die Flows' },
  theFilter: { en: 'the filter', de: 'den Filter' },
  itsSettings: { en: 'its settings', de: 'seine Einstellungen' },
  expectedNodes: {
    en: 'expected the list of nodes that Node-RED exports',
    de: 'erwartet wird die Liste von Nodes, die Node-RED exportiert',
  },
  repeatedId: {
    en: 'Two nodes have the id {id}. Export the flows from Node-RED in one go.',
    de: 'Zwei Nodes haben die ID {id}. Exportieren Sie die Flows in einem Zug aus Node-RED.',
  },

  unreadableAction: {
    en: 'This action cannot be read; `gevi mappings check` says why. An export keeps it as it is.',
    de: 'Diese Aktion ist nicht lesbar; `gevi mappings check` nennt den Grund. Ein Export lässt sie unverändert.',
  },
  unnamedCode: {
    en: 'The action code {code} has no name yet. See in GeViSet which action it is, {howToName}, and import again.',
    de: 'Der Aktionscode {code} hat noch keinen Namen. Sehen Sie in GeViSet nach, welche Aktion es ist. {howToName}, und importieren Sie dann erneut.',
  },
  holdsSecret: {
    en: 'This action holds a secret, or a text that looks like one, such as `PIN: …`. It is shown as `{mask}`, and an export keeps the real one. If it is no secret, enter it again and enable the node.',
    de: 'Diese Aktion enthält einen geheimen Wert oder einen Text, der so aussieht, etwa `PIN: …`. Er erscheint als `{mask}`, und ein Export behält den echten. Ist er nicht geheim, geben Sie ihn erneut ein und aktivieren Sie den Node.',
  },
  disabledServer: { en: 'Its server is disabled in the setup.', de: 'Sein Server ist im Setup deaktiviert.' },
  hasDisabledNode: {
    en: 'Mapping {id} {caption} has a disabled node: {reason}',
    de: 'Mapping {id} {caption} hat einen deaktivierten Node: {reason}',
  },
  otherHost: {
    en: 'Outputs for {alias} use the existing server node at {used}, but this file has it at {host}. If that is another recorder, give them a server node of their own before you deploy.',
    de: 'Die Ausgänge für {alias} nutzen den vorhandenen Server-Node mit der Adresse {used}, in dieser Datei steht aber {host}. Wenn das ein anderer Rekorder ist, geben Sie ihnen vor dem Übernehmen einen eigenen Server-Node.',
  },
  noHost: {
    en: 'The file has no address for the server {alias}. Enter it in its node, or set {variable}.',
    de: 'Die Datei enthält keine Adresse für den Server {alias}. Tragen Sie sie in seinem Node ein, oder setzen Sie {variable}.',
  },

  noServerNode: {
    en: 'its server node is not in the flows. Choose one, and export it too.',
    de: 'Sein Server-Node fehlt in den Flows. Wählen Sie einen, und exportieren Sie ihn mit.',
  },
  unnamedServerNode: {
    en: "its server node has no name. Give it the recorder's alias.",
    de: 'Sein Server-Node hat keinen Namen. Geben Sie ihm den Alias des Rekorders.',
  },
  namesakes: {
    en: 'Two server nodes are called {name}: {first} at {firstHost} and {second} at {secondHost}.',
    de: 'Zwei Server-Nodes heißen {name}: {first} mit der Adresse {firstHost} und {second} mit der Adresse {secondHost}.',
  },
  giveAliases: { en: "Give each its recorder's alias.", de: 'Geben Sie jedem den Alias seines Rekorders.' },
  aliasesStay: { en: 'Imported outputs keep their alias.', de: 'Importierte Ausgänge behalten ihren Alias.' },
  renamedServerNode: {
    en: 'The server node {name} stands for the alias {alias}, which its outputs keep.',
    de: 'Der Server-Node {name} steht für den Alias {alias}, den seine Ausgänge behalten.',
  },
  nameByAlias: { en: 'Name its server node by its alias.', de: 'Benennen Sie den Server-Node nach dem Alias.' },
  otherGevisoft: {
    en: 'a mapping cannot send to another GeViSoft.',
    de: 'Ein Mapping kann nicht an ein anderes GeViSoft senden.',
  },

  propertyFromMsg: {
    en: 'its {property} comes from the msg. A server has only fixed values.',
    de: 'Der Wert für {property} kommt aus der msg. Ein Server kennt nur feste Werte.',
  },
  propertyIsName: {
    en: 'its {property} is {value}, which a server does not know. Give the number.',
    de: 'Der Wert für {property} ist {value}, und das kennt ein Server nicht. Geben Sie die Nummer an.',
  },
  timedMove: {
    en: 'only a fixed preset or home has a form in a mapping, since a move needs its timed stop.',
    de: 'In ein Mapping passt nur eine bestimmte Festposition oder die Grundposition, da eine Bewegung ihren zeitgesteuerten Stopp braucht.',
  },
  paramFromVariable: {
    en: '{param} comes from an environment variable, which a server does not have.',
    de: '{param} kommt aus einer Umgebungsvariablen, die ein Server nicht hat.',
  },
  otherOperator: {
    en: 'a server has only "eq" filters, not "{op}" as on {param}.',
    de: 'Ein Server kennt nur Filter mit „ist“, nicht "{op}" wie bei {param}.',
  },
  repeatedFilter: {
    en: 'a server has one filter for {param}, not two.',
    de: 'Ein Server hat für {param} nur einen Filter, nicht zwei.',
  },
  evaluatedParam: {
    en: '{param} comes from {type}, and a server has only fixed values.',
    de: '{param} kommt aus {type}, ein Server kennt aber nur feste Werte.',
  },
  emptyParam: {
    en: '{param} is empty, so it comes from the msg. A server has only fixed values.',
    de: '{param} ist leer und kommt daher aus der msg. Ein Server kennt nur feste Werte.',
  },
  unsetParam: {
    en: '{param} is not set, so it comes from the msg. A server has only fixed values.',
    de: '{param} ist nicht gesetzt und kommt daher aus der msg. Ein Server kennt nur feste Werte.',
  },

  disabledNode: {
    en: "{node} is disabled, which a server's mapping cannot be. Enable or delete it.",
    de: '{node} ist deaktiviert, und das gibt es bei einem Mapping des Servers nicht. Aktivieren oder löschen Sie den Node.',
  },
  otherProduct: {
    en: "{node} listens to {product}; a mapping's input is GeViSoft's.",
    de: '{node} hört auf {product}; der Eingang eines Mappings kommt aber von GeViSoft.',
  },
  looseEnd: {
    en: '{node} leads out of these flows. Export what it leads to as well.',
    de: '{node} führt aus diesen Flows hinaus. Exportieren Sie auch das Ziel.',
  },
  standsBetween: {
    en: '{node} stands between {listener} and its output, and a server cannot run it.',
    de: '{node} steht zwischen {listener} und dessen Ausgang und kann auf einem Server nicht laufen.',
  },
  noForm: {
    en: '{node} has no form in a mapping. Use an action-out node.',
    de: '{node} lässt sich in einem Mapping nicht abbilden. Verwenden Sie einen action-out-Node.',
  },
  ignoresOwn: {
    en: "{node} ignores own actions, which a server's mapping does not.",
    de: '{node} ignoriert eigene Aktionen, was ein Mapping des Servers nicht tut.',
  },
  hasMaxAge: {
    en: "{node} refuses old actions ({setting}), which a server's mapping does not.",
    de: '{node} weist alte Aktionen ab ({setting}), was ein Mapping des Servers nicht tut.',
  },
  nameNotUsed: {
    en: "The name of {node} is not used: the mapping's caption is the name of its group.",
    de: 'Der Name von {node} wird nicht verwendet: Die Beschriftung des Mappings ist der Name seiner Gruppe.',
  },
  repeatedParam: {
    en: '{node} has more than one row for {param}. Only the last is used.',
    de: '{node} hat mehrere Zeilen für {param}. Nur die letzte wird verwendet.',
  },
  staysInNodeRed: {
    en: '{node} is no part of the mapping and stays in Node-RED.',
    de: '{node} gehört nicht zum Mapping und bleibt in Node-RED.',
  },
  wireOrder: {
    en: '{node} has its outputs in the order of its wires, which is not the order from top to bottom. To change the order, delete its wires and draw them again, the first output first.',
    de: 'Bei {node} folgen die Ausgänge der Reihenfolge der Verbindungen, und die ist nicht die von oben nach unten. Um die Reihenfolge zu ändern, löschen Sie die Verbindungen und ziehen Sie sie neu, den ersten Ausgang zuerst.',
  },
});

import { defineTexts } from '../../common/messages';

export const HISTORY_TEXTS = defineTexts('mappings.history', {
  reordered: { en: 'The mappings are in another order.', de: 'Die Mappings stehen in anderer Reihenfolge.' },
  otherEntries: {
    en: '{count} further {count|change|changes} in the file',
    de: '{count} weitere {count|Änderung|Änderungen} in der Datei',
  },
  entry: { en: 'the entry {path}', de: 'der Eintrag {path}' },
  littleInCommon: {
    en: 'This file has few mappings in common with the history. Check that it is from this server.',
    de: 'Diese Datei hat nur wenige Mappings mit dem Verlauf gemeinsam. Prüfen Sie, ob sie von diesem Server stammt.',
  },
  carriedError: {
    en: 'With the changes carried over, mapping {ids} has an error.',
    de: 'Mit den übernommenen Änderungen hat Mapping {ids} einen Fehler.',
  },
  unknownIdentity: {
    en: 'A chosen mapping is no longer in the setup. Choose again.',
    de: 'Ein gewähltes Mapping steht nicht mehr im Setup. Wählen Sie erneut.',
  },
  outdatedList: {
    en: 'The setup has changed since this list was shown. Choose the mappings again.',
    de: 'Das Setup hat sich geändert, seit diese Liste angezeigt wurde. Wählen Sie die Mappings erneut.',
  },

  behindChanged: {
    en: '{caption} differs in the newest revision.',
    de: '{caption} ist in der neuesten Revision anders.',
  },
  behindRemoved: {
    en: '{caption} is not in the newest revision.',
    de: '{caption} steht nicht in der neuesten Revision.',
  },
  behindAdded: { en: '{caption} is new in the setup.', de: '{caption} ist neu im Setup.' },
  behindMoved: {
    en: '{caption} was moved to Node-RED, but does not run in these flows. Once they are up to date, it sends.',
    de: '{caption} wurde nach Node-RED verschoben, läuft aber nicht in diesen Flows. Sobald sie aktuell sind, sendet es.',
  },
  behindUnusable: {
    en: '{caption} was moved to Node-RED, but does not run in these flows, and cannot yet.',
    de: '{caption} wurde nach Node-RED verschoben, läuft aber nicht in diesen Flows und kann es noch nicht.',
  },
  moveNeedsCatalog: {
    en: "Only the GeViSoft's catalog has the parameter names of {action}. Import the mapping, and give that catalog to the server node of {alias} too.",
    de: 'Nur der Katalog des GeViSoft kennt die Parameternamen von {action}. Importieren Sie das Mapping, und geben Sie diesen Katalog auch dem Server-Node von {alias}.',
  },
  doublesMoved: {
    en: '{caption} has the input and an output of {moved}, which is moved to Node-RED. With both, that output is sent twice, or in two versions if the nodes have another by now.',
    de: '{caption} hat den Eingang und einen Ausgang von {moved}, das nach Node-RED verschoben ist. Mit beiden wird dieser Ausgang doppelt gesendet, oder in zwei Fassungen, falls die Nodes inzwischen einen anderen haben.',
  },
  sharesMovedInput: {
    en: '{caption} has the input of {moved}, which is moved to Node-RED. Both will answer it, so check that they do not do the same.',
    de: '{caption} hat den Eingang von {moved}, das nach Node-RED verschoben ist. Beide werden darauf antworten. Prüfen Sie daher, dass sie nicht dasselbe tun.',
  },
  behindReturned: {
    en: '{caption} was moved to Node-RED, and is in the setup and on the server again. Once the flows are up to date, it only mirrors.',
    de: '{caption} wurde nach Node-RED verschoben und steht wieder im Setup und auf dem Server. Sobald die Flows aktuell sind, spiegelt es nur noch.',
  },
  wouldStop: {
    en: '{caption} runs only in these flows. After this change of the flows it runs nowhere.',
    de: '{caption} läuft nur in diesen Flows. Nach dieser Änderung der Flows läuft es nirgends.',
  },
  newestStays: {
    en: 'The newest revision stays, and the flows will follow it.',
    de: 'Es bleibt bei der neuesten Revision, und die Flows werden ihr angepasst.',
  },
  edited: { en: 'changed {caption}', de: 'geändert: {caption}' },
  drawn: { en: 'added {caption}', de: 'neu: {caption}' },
  deleted: { en: 'deleted {caption}', de: 'gelöscht: {caption}' },
  nowSends: {
    en: '{count} {count|mapping|mappings} in the flows will now send. Remove {count|it|them} from GeViSoft, or everything happens twice.',
    de: '{count} {count|Mapping|Mappings} in den Flows {count|sendet|senden} jetzt. Entfernen Sie {count|es|sie} aus GeViSoft, sonst geschieht alles doppelt.',
  },
  nowMirrors: {
    en: '{count} {count|mapping|mappings} in the flows will stop sending, and only mirror.',
    de: '{count} {count|Mapping|Mappings} in den Flows {count|sendet|senden} nicht mehr und {count|spiegelt|spiegeln} nur noch.',
  },

  cannotMove: {
    en: 'Mapping {id} {caption} could not run in Node-RED, so it stays in the file.',
    de: 'Mapping {id} {caption} könnte in Node-RED nicht laufen und bleibt daher in der Datei.',
  },
  moveConflict: {
    en: 'It has changed both in the flows and in the setup. Settle that first.',
    de: 'Es wurde in den Flows und im Setup geändert. Entscheiden Sie das zuerst.',
  },
  moveShared: {
    en: '{node} also serves another action-in. Give each its own output.',
    de: '{node} dient auch einem anderen action-in. Geben Sie jedem einen eigenen Ausgang.',
  },
  moveUnpairedOutput: {
    en: "An output for GeViSoft has parameter names that are not paired with the catalog's, so it could not be sent.",
    de: 'Ein Ausgang an GeViSoft hat Parameternamen, die denen des Katalogs nicht zugeordnet sind, und ließe sich nicht senden.',
  },
  moveDisabled: { en: '{node} is disabled.', de: '{node} ist deaktiviert.' },
  movesWithEdits: {
    en: 'its nodes have been edited, and will run as they are drawn.',
    de: 'Seine Nodes wurden bearbeitet und laufen so, wie sie gezeichnet sind.',
  },
  moveStepCheck: {
    en: 'Test each server node that the outputs use, and have the new file ready in GeViSet.',
    de: 'Testen Sie jeden Server-Node, den die Ausgänge nutzen, und halten Sie die neue Datei in GeViSet bereit.',
  },
  moveStepInventory: {
    en: 'The server node {name} is a simulator, which refuses cameras and monitors that it does not have. Give it an inventory with those that the outputs use.',
    de: 'Der Server-Node {name} ist ein Simulator und lehnt Kameras und Monitore ab, die er nicht hat. Geben Sie ihm ein Inventar mit denen, die die Ausgänge nutzen.',
  },
  moveStepDeploy: {
    en: 'Deploy the flows. From then on Node-RED sends the outputs.',
    de: 'Übernehmen Sie die Flows. Ab dann sendet Node-RED die Ausgänge.',
  },
  moveStepImport: {
    en: 'Import the new file in GeViSet at once. From then on GeViSoft no longer sends them.',
    de: 'Importieren Sie sofort die neue Datei in GeViSet. Ab dann sendet GeViSoft sie nicht mehr.',
  },
  moveStepMark: { en: 'Mark the revision as on the server.', de: 'Markieren Sie die Revision als auf dem Server.' },
  moveGap: {
    en: 'Between the deploy and the import, these mappings run twice. Where that does harm, as with a toggle, import first: they then do not run until the deploy.',
    de: 'Zwischen Übernehmen und Import laufen diese Mappings doppelt. Wo das schadet, etwa beim Umschalten, importieren Sie zuerst: Dann laufen sie bis zum Übernehmen gar nicht.',
  },
  runsTwice: {
    en: '{caption} was moved to Node-RED, and would be in the file again. Once that is on the server, it runs twice until the flows are brought up to date.',
    de: '{caption} wurde nach Node-RED verschoben und stünde wieder in der Datei. Sobald diese auf dem Server ist, läuft es doppelt, bis die Flows aktualisiert sind.',
  },
  seeFlows: { en: 'see its flow in Node-RED', de: 'siehe den Flow in Node-RED' },
});

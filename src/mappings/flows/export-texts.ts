import { defineTexts } from '../../common/messages';

/** What an export makes of tabs, copies and earlier imports. */
export const EXPORT_TEXTS = defineTexts('mappings.export', {
  import: { en: 'the import on {places}', de: 'Import auf {places}' },
  importOfFile: { en: 'the import of {file} on {places}', de: 'Import von {file} auf {places}' },

  ambiguousTab: {
    en: 'Two tabs are called {name}. Give the id: {first} or {second}.',
    de: 'Zwei Tabs heißen {name}. Geben Sie die ID an: {first} oder {second}.',
  },
  unknownTab: { en: 'There is no tab {name}.', de: 'Es gibt keinen Tab {name}.' },
  absentTabs: {
    en: 'The flows lack {count} {count|tab|tabs} of the import. That removes no mapping: to do so, empty the tab.',
    de: 'In den Flows {count|fehlt|fehlen} {count} {count|Tab|Tabs} des Imports. Dadurch wird kein Mapping entfernt; leeren Sie dafür den Tab.',
  },
  anImportedTab: { en: 'an imported tab', de: 'einem importierten Tab' },
  copiedTab: {
    en: '{tab} is a copy of {original}, and is left out.',
    de: '{tab} ist eine Kopie von {original} und wird ausgelassen.',
  },
  editedCopyOfTab: {
    en: '{tab} is a copy of {original}, and has been edited, so it is unclear which counts. Delete or disable the one that is not meant, or choose the copy as a tab to add mappings from.',
    de: '{tab} ist eine Kopie von {original} und wurde bearbeitet, daher ist unklar, welcher gilt. Löschen oder deaktivieren Sie den, der nicht gemeint ist, oder wählen Sie die Kopie als weiteren Tab für den Export.',
  },
  doubtfulTab: {
    en: '{tab} is a copy of an imported tab, or an import that got new ids, and would change or remove mappings. Say that it is the import, or choose it as a tab to add mappings from.',
    de: '{tab} ist die Kopie eines importierten Tabs oder ein Import mit neuen IDs und würde Mappings ändern oder entfernen. Bestätigen Sie, dass es der Import ist, oder wählen Sie ihn als weiteren Tab für den Export.',
  },
  tabNotChosen: {
    en: '{tab} is no part of this export, so {count} {count|action-in|action-ins} there will not be in the file. Choose that tab to add them.',
    de: '{tab} gehört nicht zu diesem Export, daher {count|kommt|kommen} {count} {count|action-in-Node|action-in-Nodes} von dort nicht in die Datei. Wählen Sie diesen Tab, um das zu ändern.',
  },
  disabledTab: {
    en: '{tab} is disabled, but its mappings count.',
    de: '{tab} ist deaktiviert, seine Mappings zählen aber.',
  },

  importedTwice: {
    en: 'The flows hold this file twice: {first}, and {second}. Delete the one that is not meant.',
    de: 'Die Flows enthalten diese Datei zweimal: als {first} und als {second}. Löschen Sie den, der nicht gemeint ist.',
  },
  drawnTwice: {
    en: '{first} and {second} are the same mapping. Delete the one that is not meant.',
    de: '{first} und {second} sind dasselbe Mapping. Löschen Sie das, das nicht gemeint ist.',
  },
  otherServer: {
    en: '{node} listens to another server, and is left out.',
    de: '{node} hört auf einen anderen Server und wird ausgelassen.',
  },
  switchedAway: {
    en: '{node} stands for a mapping of this GeViSoft, but listens to {server}. The mapping stays as it is.',
    de: '{node} steht für ein Mapping dieses GeViSoft, hört aber auf {server}. Das Mapping bleibt, wie es ist.',
  },
  switchedHere: {
    en: '{node} listens to this GeViSoft, but was imported for another one, and is left out.',
    de: '{node} hört auf dieses GeViSoft, wurde aber für ein anderes importiert und wird ausgelassen.',
  },
  switchBack: {
    en: 'Switch it back. To give the mapping to another server, copy its nodes and switch the copy.',
    de: 'Stellen Sie den Server zurück. Um das Mapping einem anderen Server zu geben, kopieren Sie seine Nodes und stellen Sie die Kopie um.',
  },
  unknownToFlows: {
    en: 'The file has {count} {count|mapping|mappings} that the flows do not know: {ids}. {count|It stays as it is|They stay as they are}.',
    de: 'Die Datei hat {count} {count|Mapping, das|Mappings, die} die Flows nicht kennen: {ids}. Daran ändert sich nichts.',
  },
  countsAsMoved: {
    en: '{node} sends its outputs and is not in the file, so it counts as moved to Node-RED and is left out.',
    de: '{node} sendet seine Ausgänge und steht nicht in der Datei. Es gilt daher als nach Node-RED verschoben und wird ausgelassen.',
  },
  alsoSends: {
    en: '{node} sends its outputs. Once the file is on the server, that happens twice: let the outputs mirror then.',
    de: '{node} sendet seine Ausgänge. Sobald die Datei auf dem Server ist, geschieht das doppelt: Lassen Sie die Ausgänge dann spiegeln.',
  },
  littleInCommon: {
    en: 'This file has too little in common with {imports}. Choose the file that was imported, or import again.',
    de: 'Diese Datei hat zu wenig gemeinsam mit dem {imports}. Wählen Sie die Datei, die importiert wurde, oder importieren Sie erneut.',
  },
  nothingInCommon: {
    en: 'This file has nothing in common with {imports}. Choose the file that was imported, or import again.',
    de: 'Diese Datei hat nichts gemeinsam mit dem {imports}. Wählen Sie die Datei, die importiert wurde, oder importieren Sie erneut.',
  },
  ofOtherFile: {
    en: 'Left out as not of this file: {imported}.',
    de: 'Ausgelassen, da nicht aus dieser Datei: {imported}.',
  },
  nothingImported: {
    en: 'Nothing has been imported from this file. Import first, or choose the tabs to export.',
    de: 'Aus dieser Datei wurde nichts importiert. Importieren Sie zuerst, oder wählen Sie die Tabs für den Export.',
  },

  noOutput: {
    en: '{node} leads to no action-out, so it is no mapping.',
    de: '{node} führt zu keinem action-out und ist daher kein Mapping.',
  },
  noInput: {
    en: '{node} has no action-in before it, so it is in no mapping.',
    de: '{node} hat kein action-in vor sich und gehört daher zu keinem Mapping.',
  },
  lostInput: {
    en: '{node} has lost its action-in. To remove the mapping, delete its outputs too.',
    de: '{node} hat sein action-in verloren. Um das Mapping zu entfernen, löschen Sie auch seine Ausgänge.',
  },
  fragment: {
    en: '{node} lacks some of its outputs, and they may only be missing from this selection of nodes. Export its whole group, or all flows.',
    de: 'Bei {node} fehlen Ausgänge, vielleicht aber nur in dieser Auswahl von Nodes. Exportieren Sie die ganze Gruppe oder alle Flows.',
  },
  copyElsewhere: {
    en: '{node} is a copy on another tab whose original is gone, so the mapping stays.',
    de: '{node} ist eine Kopie auf einem anderen Tab, deren Original fehlt, daher bleibt das Mapping.',
  },
  editedCopyElsewhere: {
    en: 'an edited copy on another tab, whose original is gone. Choose its tab for the export to change the mapping, or delete the copy to remove it.',
    de: 'eine bearbeitete Kopie auf einem anderen Tab, deren Original fehlt. Wählen Sie ihren Tab für den Export, um das Mapping zu ändern, oder löschen Sie die Kopie, um es zu entfernen.',
  },
  uneditedCopy: {
    en: '{node} is an unedited copy of mapping {id}, and is left out.',
    de: '{node} ist eine unveränderte Kopie von Mapping {id} und wird ausgelassen.',
  },

  changedInBase: {
    en: "since the import, the base has changed or deleted this mapping. The base's version stays.",
    de: 'Seit dem Import wurde dieses Mapping in der Datei geändert oder gelöscht. Es bleibt beim Stand der Datei.',
  },
  changedInBoth: {
    en: '{node} was edited here, and the base has changed or deleted it since the import.',
    de: '{node} wurde hier bearbeitet und seit dem Import auch in der Datei geändert oder gelöscht.',
  },
  maybeLaterVersion: {
    en: '{node} may be a later version of mapping {id}, which has its caption. If it is new, rename it.',
    de: '{node} ist vielleicht ein späterer Stand von Mapping {id}, das dieselbe Beschriftung hat. Wenn es neu ist, benennen Sie es um.',
  },
  deletedButChanged: {
    en: 'A mapping was deleted on {tab}, and the base seems to have changed it since, into mapping {id} {caption}.',
    de: 'Auf {tab} wurde ein Mapping gelöscht, das in der Datei inzwischen anscheinend zu Mapping {id} {caption} geändert wurde.',
  },
  importAgain: {
    en: 'Import again and repeat the edit.',
    de: 'Importieren Sie erneut, und wiederholen Sie die Änderung.',
  },
  goneFromBase: {
    en: 'The base no longer has {count} {count|mapping|mappings} that the flows deleted. If one was only changed there, it stays.',
    de: '{count} in den Flows {count|gelöschtes Mapping steht|gelöschte Mappings stehen} nicht mehr in der Datei. Was dort nur geändert wurde, bleibt erhalten.',
  },
});

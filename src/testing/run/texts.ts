import { defineTexts } from '../../common/messages';

export const TEXTS = defineTexts('testing.run', {
  noNodeRed: {
    en: 'Node-RED was not found in the user folder, beside the pack or among the global packages. Name its folder with --node-red.',
    de: 'Node-RED wurde weder im Benutzerordner noch neben dem Paket oder unter den globalen Paketen gefunden. Geben Sie seinen Ordner mit --node-red an.',
  },
  notNodeRed: {
    en: '{path} is not the folder of the package node-red.',
    de: '{path} ist nicht der Ordner des Pakets node-red.',
  },
  oldNodeRed: {
    en: '{folder} has Node-RED {version}. The pack needs {oldest} or later.',
    de: 'In {folder} liegt Node-RED {version}. Das Paket braucht {oldest} oder neuer.',
  },
  noUserFolder: { en: 'The user folder {path} does not exist.', de: 'Den Benutzerordner {path} gibt es nicht.' },
  noFlowFile: {
    en: 'There is no flow file {path}. Name one with --flows.',
    de: 'Die Flow-Datei {path} gibt es nicht. Geben Sie eine mit --flows an.',
  },
  settingsNotUsed: {
    en: '{path} could not be loaded, so its variables and context stores are not used: {problem}',
    de: '{path} ließ sich nicht laden, daher fehlen die Variablen und Kontextspeicher daraus: {problem}',
  },
  nothingToTest: {
    en: 'There are neither flows nor a setup to test.',
    de: 'Es gibt weder Flows noch ein Setup zum Testen.',
  },
  theFlows: { en: 'the flows', de: 'die Flows' },
  idTwice: { en: 'Two nodes have the id {id}.', de: 'Zwei Nodes haben die ID {id}.' },
  subflowInItself: { en: 'A subflow contains itself.', de: 'Ein Subflow enthält sich selbst.' },
  flowsRefused: { en: 'Node-RED does not start the flows: {reason}', de: 'Node-RED startet die Flows nicht: {reason}' },
  notCreated: {
    en: 'Node-RED could not create the node {name}.',
    de: 'Node-RED konnte den Node {name} nicht anlegen.',
  },
  onlyMirrors: {
    en: '{count} {count|node mirrors|nodes mirror} mappings, and so {count|sends|send} nothing. The simulated GeViSoft runs no mappings unless the test is given a setup.',
    de: '{count} {count|Node spiegelt|Nodes spiegeln} Mappings und {count|sendet|senden} daher nichts. Das simulierte GeViSoft führt Mappings nur aus, wenn der Test ein Setup erhält.',
  },
  notInstalled: {
    en: 'These node types were not found in Node-RED or its user folder: {types}. A Node-RED that lacks one starts no flow at all.',
    de: 'Diese Node-Typen wurden weder in Node-RED noch im Benutzerordner gefunden: {types}. Ein Node-RED, dem einer fehlt, startet gar keinen Flow.',
  },
  nodeWarned: {
    en: '{name} warned, first in the test {test}: {warning}',
    de: '{name} hat gewarnt, zuerst im Test {test}: {warning}',
  },
  moreWarnings: {
    en: '{name} gave further warnings.',
    de: '{name} hat weitere Warnungen ausgegeben.',
  },
  noHost: {
    en: 'Mappings send to the recorder {name}, which has no host in the setup. The tests take it to be reached.',
    de: 'Mappings senden an den Rekorder {name}, der im Setup keinen Host hat. Die Tests nehmen an, dass er erreicht wird.',
  },
  setupNotRun: {
    en: 'The mappings of {file} did not run. To see what they add, give the test that setup.',
    de: 'Die Mappings aus {file} wurden nicht ausgeführt. Um zu sehen, was sie bewirken, geben Sie dem Test dieses Setup mit.',
  },
  didNotStart: { en: 'The flows did not start.', de: 'Die Flows sind nicht gestartet.' },
  cancelled: { en: 'The run was cancelled.', de: 'Der Lauf wurde abgebrochen.' },
  server: { en: 'Server {name}', de: 'Server {name}' },
  noGevisoft: {
    en: 'Only a GeViSoft runs a setup, and {name} is none.',
    de: 'Nur ein GeViSoft führt ein Setup aus, und {name} ist keines.',
  },
  mapping: { en: 'Mapping {id}', de: 'Mapping {id}' },
  mappingCut: { en: 'It was not run: {reason}', de: 'Es wurde nicht ausgeführt: {reason}' },
  unnamedActions: {
    en: 'These mappings have actions without a name, which cannot be simulated: {ids}. "gevi catalog learn" names them.',
    de: 'Diese Mappings haben Aktionen ohne Namen, die sich nicht simulieren lassen: {ids}. „gevi catalog learn“ benennt sie.',
  },
  linkCut: { en: 'the test has cut the link', de: 'Der Test hat die Verbindung getrennt' },
  noNetwork: { en: 'A test may not use the network.', de: 'Ein Test darf das Netzwerk nicht benutzen.' },
  noPrograms: {
    en: 'A test may not start programs or load native modules.',
    de: 'Ein Test darf keine Programme starten und keine nativen Module laden.',
  },
  noWriting: { en: 'A test may not write to {path}.', de: 'Ein Test darf nicht nach {path} schreiben.' },
});

/** Why a node does not run as it is. */
export const REASONS = defineTexts('testing.replaced', {
  server: { en: 'A simulated {product}.', de: 'Ein simuliertes {product}.' },
  address: {
    en: 'The node is set to {address}.',
    de: 'Der Node ist auf {address} eingestellt.',
  },
  noAddress: {
    en: 'The node is set to the simulator, and reaches no real server when deployed.',
    de: 'Der Node ist auf den Simulator eingestellt und erreicht auch im Betrieb keinen echten Server.',
  },
  ours: {
    en: 'A stand-in, as it would write or connect.',
    de: 'Ein Platzhalter, da er schreiben oder sich verbinden würde.',
  },
  modules: { en: 'A stand-in, as it uses modules.', de: 'Ein Platzhalter, da er Module benutzt.' },
  foreign: {
    en: 'A stand-in, as it may touch something real.',
    de: 'Ein Platzhalter, da er auf Echtes wirken könnte.',
  },
});

/** Why a row cannot be used with these flows. */
export const MISTAKES = defineTexts('testing.mistake', {
  unknownNode: { en: 'No node is called {name}.', de: 'Kein Node heißt {name}.' },
  unknownPlace: { en: 'No server or node is called {name}.', de: 'Kein Server und kein Node heißt {name}.' },
  disabledNode: {
    en: 'The node {name}, or its tab, is disabled.',
    de: 'Der Node {name} oder sein Tab ist deaktiviert.',
  },
  twoNodes: {
    en: 'Several nodes are called {name}. Write tab/name or subflow/name, or one of these ids: {ids}.',
    de: 'Mehrere Nodes heißen {name}. Schreiben Sie Tab/Name oder Subflow/Name oder eine dieser IDs: {ids}.',
  },
  serverAndNode: {
    en: 'A server and a node are both called {name}. Write product/name for the server, or tab/name for the node.',
    de: 'Ein Server und ein Node heißen beide {name}. Schreiben Sie Produkt/Name für den Server oder Tab/Name für den Node.',
  },
  unknownServer: { en: 'No server is called {name}.', de: 'Kein Server heißt {name}.' },
  serversAre: { en: 'The servers are: {names}.', de: 'Die Server sind: {names}.' },
  noServers: { en: 'The flows have no server node.', de: 'Die Flows haben keinen Server-Node.' },
  twoServers: {
    en: 'Several servers are called {name}. Write product/name or an id: {all}.',
    de: 'Mehrere Server heißen {name}. Schreiben Sie Produkt/Name oder eine ID: {all}.',
  },
  whichServer: {
    en: 'Several servers could be meant: {all}. Name one under "where", or with --server.',
    de: 'Mehrere Server kommen in Frage: {all}. Nennen Sie einen unter „where“ oder mit --server.',
  },
  twoRecorders: {
    en: 'The setup sends to {name}, and several server nodes have that name: {all}.',
    de: 'Das Setup sendet an {name}, und mehrere Server-Nodes heißen so: {all}.',
  },
  unknownDevice: {
    en: 'Neither the inventory nor the setup of {server} has {kind} {device}.',
    de: '{kind} {device} steht weder im Inventar noch im Setup von {server}.',
  },
  unknownAction: {
    en: 'Neither the catalog, the flows nor the setup has an action {name}.',
    de: 'Eine Aktion {name} gibt es weder im Katalog noch in den Flows oder im Setup.',
  },
  placeholder: {
    en: '{name} stands for an action whose name is not known, so no server reports or takes it.',
    de: '{name} steht für eine Aktion mit unbekanntem Namen; kein Server meldet oder nimmt sie.',
  },
  otherWords: {
    en: 'This could never match: a {product} is sent {equivalent} in place of {name}.',
    de: 'Das kann nie zutreffen: Ein {product} erhält {equivalent} statt {name}.',
  },
  namelessParam: {
    en: 'This could never match: this server is sent values without names, and the place of {param} in {name} is not known. Write the values in their order.',
    de: 'Das kann nie zutreffen: Dieser Server erhält Werte ohne Namen, und die Stelle von {param} in {name} ist unbekannt. Schreiben Sie die Werte in ihrer Reihenfolge.',
  },
  sentNothing: {
    en: 'This could never match: no node or mapping sends to {name}.',
    de: 'Das kann nie zutreffen: Kein Node und kein Mapping sendet an {name}.',
  },
  getsNothing: {
    en: 'This could never match: no wire leads to {name}. To check what a node emits, name the node after it.',
    de: 'Das kann nie zutreffen: Keine Verbindung führt zu {name}. Um zu prüfen, was ein Node ausgibt, nennen Sie den Node dahinter.',
  },
  standInError: {
    en: 'This could never match: {name} is replaced by a stand-in, which raises no errors.',
    de: 'Das kann nie zutreffen: {name} ist durch einen Platzhalter ersetzt, der keine Fehler meldet.',
  },
  nothingToOrder: {
    en: '"expect in order" needs two "expect" rows for one server or node above it.',
    de: 'Über „expect in order“ müssen zwei „expect“-Zeilen für denselben Server oder Node stehen.',
  },
  exactlyAtNode: {
    en: '"expect exactly" is for a server. For a node, write "expect".',
    de: '„expect exactly“ gilt für Server. Schreiben Sie für einen Node „expect“.',
  },
  notWired: {
    en: 'No wire leaves output {output} of {name}, so its msg would go nowhere.',
    de: 'Von Ausgang {output} von {name} geht keine Verbindung aus; die Nachricht käme nirgends an.',
  },
  injectAtInstance: {
    en: '{name} is a subflow. Name a node inside it, as subflow/name.',
    de: '{name} ist ein Subflow. Nennen Sie einen Node darin, als Subflow/Name.',
  },
  badJson: {
    en: 'This begins like JSON, but is none: {problem}. If it is text, put it in quotes.',
    de: 'Das beginnt wie JSON, ist aber keines: {problem}. Wenn es Text ist, setzen Sie ihn in Anführungszeichen.',
  },
  needsFlows: {
    en: 'This step needs flows, and the setup runs alone.',
    de: 'Dieser Schritt braucht Flows, aber das Setup läuft allein.',
  },
  noLink: {
    en: 'The flows have no server node for {name}, and so no link to it.',
    de: 'Die Flows haben keinen Server-Node für {name} und daher keine Verbindung dorthin.',
  },
  upAlready: { en: 'The link to {name} is not down.', de: 'Die Verbindung zu {name} ist nicht getrennt.' },
  downAlready: { en: 'The link to {name} is down already.', de: 'Die Verbindung zu {name} ist schon getrennt.' },
  noBroker: {
    en: '{name} has no broker, or a disabled one, and so would not work.',
    de: '{name} hat keinen oder einen deaktivierten Broker und würde daher nicht arbeiten.',
  },
  disabledConfig: {
    en: '{name} uses the disabled config node {config}, and so would not work.',
    de: '{name} benutzt den deaktivierten Konfigurations-Node {config} und würde daher nicht arbeiten.',
  },
  otherTopic: {
    en: '{name} subscribes to {subscription}. Give the msg a topic that this covers: write "msg", and then JSON with "topic" and "payload".',
    de: '{name} abonniert {subscription}. Geben Sie der Nachricht ein dazu passendes Topic: Schreiben Sie „msg“ und dahinter JSON mit „topic“ und „payload“.',
  },
  takesOnlyJson: {
    en: '{name} takes only JSON, and this message is none.',
    de: '{name} nimmt nur JSON an, und diese Nachricht ist keines.',
  },
  starAtNode: {
    en: 'At a node, * is no wildcard. For any value, leave it out.',
    de: 'Bei einem Node ist * kein Platzhalter. Lassen Sie den Wert weg, wenn er beliebig ist.',
  },
  starInText: {
    en: 'Within a text, * is no wildcard. Write the whole text, or * alone for any.',
    de: 'In einem Text ist * kein Platzhalter. Schreiben Sie den ganzen Text oder nur * für einen beliebigen.',
  },
  orUnlisted: {
    en: 'If the server does report it so, write "hear unlisted".',
    de: 'Wenn der Server es wirklich so meldet, schreiben Sie „hear unlisted“.',
  },
  noTime: {
    en: '{value} stands for {param}, and is no time. Give each value its name, as in Channel: 1.',
    de: '{value} steht für {param} und ist keine Zeit. Geben Sie jedem Wert seinen Namen, etwa Channel: 1.',
  },
  brokerIdle: {
    en: 'The broker of {name} does not connect automatically, so the node would not work.',
    de: 'Der Broker von {name} verbindet sich nicht automatisch; der Node würde daher nicht arbeiten.',
  },
  badTopic: {
    en: 'Nothing can be published under the topic {topic}. It must not be empty, or hold + or #.',
    de: 'Unter dem Topic {topic} lässt sich nichts veröffentlichen. Es darf nicht leer sein und weder + noch # enthalten.',
  },
  noSuchTime: {
    en: 'There is no {time} on {date}: the clocks go forward then.',
    de: 'Am {date} gibt es {time} nicht: Dann werden die Uhren vorgestellt.',
  },
  timeIsPast: {
    en: 'The test is past that time by this row.',
    de: 'In dieser Zeile ist der Test schon über diese Zeit hinaus.',
  },
  tooFarAhead: {
    en: 'That time is more than a year ahead. To begin at it, make this the first row of the test.',
    de: 'Diese Zeit liegt mehr als ein Jahr voraus. Um dann zu beginnen, machen Sie dies zur ersten Zeile des Tests.',
  },
});

/** What a test does not show. */
export const REMARKS = defineTexts('testing.remark', {
  standIn: {
    en: 'A msg ended at the stand-in for {name}. This row does not cover what the real node would do with it.',
    de: 'Eine Nachricht endete am Platzhalter für {name}. Was der echte Node damit täte, deckt diese Zeile nicht ab.',
  },
  later: {
    en: '{seconds} s after the end of the test, this row no longer holds.',
    de: '{seconds} s nach dem Ende des Tests trifft diese Zeile nicht mehr zu.',
  },
  mappingNotRun: {
    en: 'This would fire mapping {id} of {file}, which did not run.',
    de: 'Das würde Mapping {id} aus {file} auslösen, das nicht ausgeführt wurde.',
  },
  otherServerGot: {
    en: 'This row looks only at {usual}, as it names no server. {name} was sent {what}.',
    de: 'Diese Zeile nennt keinen Server und prüft daher nur {usual}. An {name} wurde {what} gesendet.',
  },
  otherServerReports: {
    en: 'This row names no server, so {usual} reports the action. It is rather one of {name}.',
    de: 'Diese Zeile nennt keinen Server, daher meldet {usual} die Aktion. Sie gehört eher zu {name}.',
  },
  skipped: {
    en: '{name} did not run: this row emits a msg in its place.',
    de: '{name} wurde nicht ausgeführt: Diese Zeile sendet an seiner Stelle eine Nachricht.',
  },
  otherShape: {
    en: '{name} got msgs, but none with these members and kinds of value. Check that this row could match.',
    de: '{name} hat Nachrichten erhalten, aber keine mit diesen Feldern und Arten von Werten. Prüfen Sie, ob diese Zeile zutreffen kann.',
  },
  cameEarlier: {
    en: 'This row looks back only to the expectation before it. Earlier, {name} got what it forbids, and no row expected that.',
    de: 'Diese Zeile blickt nur bis zur vorigen Erwartung zurück. Davor hat {name} erhalten, was sie verbietet, und keine Zeile hat das erwartet.',
  },
  areaUntold: {
    en: 'An alarm started in the area {name}, which is armed only because nothing in this test has armed or disarmed it. Begin the test before the last change of the area.',
    de: 'Ein Alarm begann im Bereich {name}, der nur deshalb scharf ist, weil ihn in diesem Test nichts scharf oder unscharf geschaltet hat. Beginnen Sie den Test vor der letzten Änderung des Bereichs.',
  },
  metEarlier: {
    en: 'This row is met only by what came before row {row}, so it does not show what that row does.',
    de: 'Diese Zeile wird nur durch etwas erfüllt, das vor Zeile {row} kam, und zeigt daher nicht, was jene Zeile bewirkt.',
  },
  inTopic: {
    en: 'This row looks only at the payload. {name} got a msg with this text in its topic.',
    de: 'Diese Zeile prüft nur die Payload. {name} hat eine Nachricht erhalten, in deren Topic dieser Text steht.',
  },
  itWas: {
    en: 'It was {what}.',
    de: 'Es war {what}.',
  },
  onlyServers: {
    en: 'This row covers only servers. {name} got {count} {count|msg|msgs} that no row expects.',
    de: 'Diese Zeile gilt nur für Server. {name} hat {count} {count|Nachricht|Nachrichten} erhalten, die keine Zeile erwartet.',
  },
  errorRepeats: {
    en: 'This row took {count} errors.',
    de: 'Diese Zeile hat {count} Fehler aufgenommen.',
  },
  unheard: {
    en: 'The link to {name} is down, so the flows did not hear this.',
    de: 'Die Verbindung zu {name} ist getrennt; die Flows haben das daher nicht gehört.',
  },
  brokerIdle: {
    en: 'The broker of {name} connects only when a msg tells it to. The test takes it to be connected.',
    de: 'Der Broker von {name} verbindet sich nur auf eine Nachricht hin. Der Test nimmt an, dass er verbunden ist.',
  },
  onSimulator: {
    en: '{name} is set to the simulator, and reaches no real server when deployed.',
    de: '{name} ist auf den Simulator eingestellt und erreicht auch im Betrieb keinen echten Server.',
  },
  otherHost: {
    en: 'The server node {name} is set to {host}, but the setup has that recorder at {listed}.',
    de: 'Der Server-Node {name} ist auf {host} eingestellt, im Setup steht dieser Rekorder aber unter {listed}.',
  },
  randomDelay: {
    en: '{name} delays by a random time, of which the test tries only one.',
    de: '{name} verzögert um eine zufällige Zeit, von der der Test nur eine ausprobiert.',
  },
});

/** Why a test has failed. */
export const FAILURES = defineTexts('testing.failure', {
  anything: { en: 'anything', de: 'irgendetwas' },
  notSent: { en: '{name} was not sent {what}.', de: 'An {name} wurde {what} nicht gesendet.' },
  notReceived: { en: '{name} did not get {what}.', de: '{name} hat {what} nicht erhalten.' },
  instead: { en: 'It got: {list}', de: 'Angekommen ist: {list}' },
  outOfOrder: {
    en: 'What row {row} expects did not come after what row {earlier} expects.',
    de: 'Was Zeile {row} erwartet, kam nicht nach dem, was Zeile {earlier} erwartet.',
  },
  noOrder: {
    en: 'The order is incomplete, since what row {row} expects did not come.',
    de: 'Die Reihenfolge ist unvollständig, da nicht kam, was Zeile {row} erwartet.',
  },
  tooFew: {
    en: 'It came {count} {count|time|times}, but each row needs one of its own.',
    de: 'Es kam {count}-mal, aber jede Zeile braucht ein eigenes.',
  },
  wasSent: {
    en: '{name} must not be sent this, but was: {list}',
    de: 'An {name} darf das nicht gehen, gesendet wurde aber: {list}',
  },
  wasReceived: {
    en: '{name} must not get this, but did: {list}',
    de: '{name} darf das nicht erhalten, bekam aber: {list}',
  },
  surplus: {
    en: 'More was sent than these rows expect: {list}',
    de: 'Es wurde mehr gesendet, als diese Zeilen erwarten: {list}',
  },
  camera: { en: 'camera {camera}', de: 'Kamera {camera}' },
  noCamera: { en: 'no camera', de: 'keine Kamera' },
  showsOther: {
    en: 'Monitor {monitor} should show {wanted}, but shows {actual}.',
    de: 'Monitor {monitor} soll {wanted} zeigen, zeigt aber {actual}.',
  },
  error: {
    en: 'An error that the plan does not expect: {problem}',
    de: 'Ein Fehler, den der Plan nicht erwartet: {problem}',
  },
  errorAt: {
    en: '{name} raised an error that the plan does not expect: {problem}',
    de: '{name} hat einen Fehler gemeldet, den der Plan nicht erwartet: {problem}',
  },
  moreErrors: {
    en: '{count} more {count|error|errors} followed.',
    de: 'Es {count|folgte|folgten} noch {count} Fehler.',
  },
  noError: { en: 'No error was raised.', de: 'Es wurde kein Fehler gemeldet.' },
  noSuchError: { en: 'This error was not raised: {what}', de: 'Dieser Fehler wurde nicht gemeldet: {what}' },
  behindStandIn: {
    en: 'This row proves nothing: a msg ended at the stand-in for {name}, and the real node might pass it on. Add an "inject" row for what it emits, or an "expect" row for what it gets.',
    de: 'Diese Zeile beweist nichts: Eine Nachricht endete am Platzhalter für {name}, und der echte Node könnte sie weitergeben. Ergänzen Sie eine „inject“-Zeile für das, was er ausgibt, oder eine „expect“-Zeile für das, was er erhält.',
  },
  tooEarly: {
    en: 'This row is checked too early: {seconds} s later it no longer holds. Put a "wait" before it.',
    de: 'Diese Zeile wird zu früh geprüft: {seconds} s später trifft sie nicht mehr zu. Setzen Sie ein „wait“ davor.',
  },
  unchecked: {
    en: 'No row checks what was sent after the last expectation: {list}',
    de: 'Keine Zeile prüft, was nach der letzten Erwartung gesendet wurde: {list}',
  },
  notRunning: { en: 'The node {name} has not started.', de: 'Der Node {name} ist nicht gestartet.' },
  restless: {
    en: 'The flows never came to rest, and were stopped. Look for a loop.',
    de: 'Die Flows kamen nicht zur Ruhe und wurden angehalten. Suchen Sie nach einer Schleife.',
  },
  tooManyTimers: {
    en: 'More than {limit} timers fired in this step, so the flows were stopped. Wait less, or look for a timer that repeats too fast.',
    de: 'In diesem Schritt liefen mehr als {limit} Timer ab, daher wurden die Flows angehalten. Warten Sie kürzer, oder suchen Sie einen Timer, der sich zu schnell wiederholt.',
  },
  busiest: { en: 'Most msgs went to {names}.', de: 'Die meisten Nachrichten gingen an {names}.' },
  hung: {
    en: 'Node-RED did not respond for {seconds} s, and was stopped. Look for an endless loop in a function.',
    de: 'Node-RED hat {seconds} s lang nicht reagiert und wurde beendet. Suchen Sie nach einer Endlosschleife in einer Funktion.',
  },
  outOfMemory: {
    en: 'Node-RED took more than {megabytes} MB of memory, and was stopped.',
    de: 'Node-RED hat mehr als {megabytes} MB Speicher belegt und wurde beendet.',
  },
  crashed: {
    en: 'The process that runs the tests has ended: {detail}',
    de: 'Der Prozess, der die Tests ausführt, wurde beendet: {detail}',
  },
  lastNode: {
    en: 'The last node to get a msg was "{name}".',
    de: 'Zuletzt hat der Node „{name}“ eine Nachricht erhalten.',
  },
});

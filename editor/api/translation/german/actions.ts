import type { Templates } from '../template';

/** The remarks under filters, previews and action text. */
export const ACTIONS: Templates = {
  'This cannot match: {>problem}': 'Das passt nie: {problem}',
  '{param} of {action} is 1 or true, or 0 or false, never {=value}':
    '{param} von {action} ist 1 oder true, 0 oder false, aber nie {value}',
  '{param} of {action} is a number, never {=value}': '{param} von {action} ist eine Zahl und nie {value}',
  '{action} has no parameter "{param}"': '{action} hat keinen Parameter "{param}"',
  'It has {+params}': 'Es gibt {params}',
  '"{action}" is not in the catalog': '"{action}" steht nicht im Katalog',
  'If it is right, add it to your catalog file': 'Wenn der Name stimmt, tragen Sie ihn in Ihre Katalogdatei ein',
  '{action}: {param} is {=value}, and a server knows only numbers':
    '{action}: {param} ist {value}, ein Server kennt aber nur Nummern',
  'Cannot read the action at column {#column}: {>problem}': 'Die Aktion ist in Spalte {column} nicht lesbar: {problem}',
  'The text is: {~text}': 'Der Text lautet: {text}',
  'The action text is longer than the limit of 64 KB for a line':
    'Der Aktionstext ist länger als die Grenze von 64 KB je Zeile',
  'expected the name of an action': 'erwartet wird der Name einer Aktion',
  'expected nothing after ")"': 'nach ")" darf nichts mehr stehen',
  'expected "("': 'erwartet wird "("',
  'expected "," or "{closer}"': 'erwartet wird "," oder "{closer}"',
  'groups are nested deeper than the limit of {#limit}': 'Gruppen sind tiefer verschachtelt als die Grenze von {limit}',
  'more arguments than the limit of {#limit}': 'mehr Argumente als die Grenze von {limit}',
  'More arguments than the limit of {#limit}': 'Mehr Argumente als die Grenze von {limit}',
  'this quote is never closed': 'Dieses Anführungszeichen wird nie geschlossen',
  'Expected action text, got {=value}': 'Erwartet wird Aktionstext, angegeben ist {value}',
  'Expected action text or { name, params }, got {=value}':
    'Erwartet wird Aktionstext oder { name, params }, angegeben ist {value}',
  '{=name} is no action name': '{name} ist kein Aktionsname',
  'Use one word, such as CrossSwitch': 'Verwenden Sie ein einzelnes Wort wie CrossSwitch',
  'The params of {action} must be an object, got {=value}':
    'Die params von {action} müssen ein Objekt sein, angegeben ist {value}',
  '{=param} is given twice': '{param} ist doppelt angegeben',
  'Remove one': 'Entfernen Sie eine Angabe',
  'Add this parameter': 'Ergänzen Sie den Parameter',
  'There is no "{param}"': '"{param}" gibt es nicht',
  '{param} is missing': '{param} fehlt',
  'Its parameters are: none': 'Die Aktion hat keine Parameter',
  'Its parameters are: {+params}': 'Die Parameter sind: {params}',
  'No parameter "{param}"': 'Es gibt keinen Parameter "{param}"',
  '"{param}" is no parameter name': '"{param}" ist kein Parametername',
  'Use one word': 'Verwenden Sie ein einzelnes Wort',
  '{action} is longer than the limit of 64 KB for a line': '{action} ist länger als die Grenze von 64 KB je Zeile',
  'a number': 'eine Zahl',
  'a whole number': 'eine ganze Zahl',
  'a whole number that fits {#bits} bits': 'eine ganze Zahl, die in {bits} Bit passt',
  'a finite number': 'eine endliche Zahl',
  'a valid date': 'ein gültiges Datum',
  'a number or a name': 'eine Nummer oder ein Name',
  'true or false': 'true oder false',
  'one value in action syntax': 'ein einzelner Wert in Aktionssyntax',
  'groups nested at most {#limit} deep': 'eine Verschachtelung von höchstens {limit} Gruppen',
  'a member name of letters, digits and underscores': 'ein Feldname aus Buchstaben, Ziffern und Unterstrichen',
  'a group within the limit of 64 KB for a line': 'eine Gruppe innerhalb der Grenze von 64 KB je Zeile',
  'a number, text, true or false, a date or a group': 'eine Zahl, Text, true oder false, ein Datum oder eine Gruppe',
  'Parameter "{param}" must be {>expected}, got {=value}':
    'Der Parameter "{param}" muss {expected} sein, angegeben ist {value}',
  'name the parameter': 'Nennen Sie den Parameter',
  'name the parameter to test': 'Nennen Sie den Parameter, der geprüft wird',
  'expected a value or a list of values': 'erwartet wird ein Wert oder eine Liste von Werten',
  'expected a JSON value': 'erwartet wird ein JSON-Wert',
  'The filter on "{param}" needs two numbers, such as "10, 20", got {=value}':
    'Der Filter auf "{param}" braucht zwei Zahlen, etwa "10, 20", angegeben ist {value}',
  'The {operator} filter on "{param}" takes one value': 'Der Filter {operator} auf "{param}" nimmt nur einen Wert',
  'List names with commas between them; * stands for any letters':
    'Trennen Sie mehrere Namen durch Kommas; * steht für beliebige Buchstaben',
  '{product} has no equivalent of switch mode {mode}': '{product} hat keine Entsprechung für den Schaltmodus {mode}',
  'Leave the mode out': 'Lassen Sie den Modus weg',
  'expected a name of letters, digits and underscores':
    'erwartet wird ein Name aus Buchstaben, Ziffern und Unterstrichen',
  'expected an action name such as OpenGate': 'erwartet wird ein Aktionsname wie OpenGate',
  'two parameters have the same name': 'Zwei Parameter haben denselben Namen',
  'is needed beside a code, since codes differ between products':
    'ist neben einem Code nötig, da sich die Codes je Produkt unterscheiden',
  'The {product} code {#code} is given to both {first} and {second}':
    'Der Code {code} von {product} ist sowohl an {first} als auch an {second} vergeben',
  'Keep the right one': 'Behalten Sie den richtigen Eintrag',
};

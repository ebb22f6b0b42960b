import { defineTexts } from '../common/messages';

export const ACCESS_TEXTS = defineTexts('gateway.access', {
  expectedName: {
    en: 'expected up to 64 letters, digits, dots, hyphens or underscores',
    de: 'erwartet werden bis zu 64 Buchstaben, Ziffern, Punkte, Binde- oder Unterstriche',
  },
  expectedUserName: {
    en: 'expected 3 to 50 of a-z, A-Z, 0-9, _ and -',
    de: 'erwartet werden 3 bis 50 Zeichen aus a-z, A-Z, 0-9, _ und -',
  },
  limitedAdministrator: {
    en: 'an administrator can change every mapping, and so cannot be limited to cameras',
    de: 'ein Administrator kann jedes Mapping ändern und lässt sich daher nicht auf Kameras beschränken',
  },
  otherCamera: {
    en: '{name} is limited to other cameras than {camera}.',
    de: '{name} ist auf andere Kameras als {camera} beschränkt.',
  },
  notOfOneCamera: {
    en: '{name} is limited to some cameras, and this is not of one camera.',
    de: '{name} ist auf einige Kameras beschränkt, und dies betrifft keine einzelne Kamera.',
  },
  actionForOtherCamera: {
    en: '{name} is limited to some cameras, and {action} is for another.',
    de: '{name} ist auf einige Kameras beschränkt, und {action} gilt einer anderen.',
  },
  actionForUnclearCamera: {
    en: '{name} is limited to some cameras, and {action} does not show for certain which camera it is for.',
    de: '{name} ist auf einige Kameras beschränkt, und bei {action} ist nicht sicher, welcher Kamera die Aktion gilt.',
  },
  passwordLength: {
    en: 'A password needs from 8 to 1,000 characters.',
    de: 'Ein Passwort braucht 8 bis 1.000 Zeichen.',
  },
  wrongLogin: { en: 'The user name or the password is wrong.', de: 'Der Benutzername oder das Passwort ist falsch.' },
  noUsers: {
    en: 'The gateway has no users. Start it with --users.',
    de: 'Das Gateway hat keine Benutzer. Starten Sie es mit --users.',
  },
  tooManyLogins: {
    en: 'Too many logins have come from this address. Try again in {seconds} s.',
    de: 'Von dieser Adresse kamen zu viele Anmeldungen. Versuchen Sie es in {seconds} s erneut.',
  },
  badRefreshToken: {
    en: 'The refresh token is not valid, or has been used.',
    de: 'Das Refresh-Token ist ungültig oder wurde schon verwendet.',
  },
  expiredRefreshToken: { en: 'The refresh token has expired.', de: 'Das Refresh-Token ist abgelaufen.' },
  expiredAccessToken: { en: 'The access token has expired.', de: 'Das Access-Token ist abgelaufen.' },
  foreignAccessToken: {
    en: 'The access token is not of this run of the gateway.',
    de: 'Das Access-Token stammt nicht aus diesem Lauf des Gateways.',
  },
  sessionEnded: {
    en: 'The session has ended, by a logout, a new password or the removal of its user.',
    de: 'Die Sitzung ist beendet, durch eine Abmeldung, ein neues Passwort oder das Entfernen ihres Benutzers.',
  },
  logInAgain: { en: 'Log in again.', de: 'Melden Sie sich erneut an.' },
  unknownHost: {
    en: 'Without a login, the gateway is not reached as {host}. Use its address, or add --allow-host.',
    de: 'Ohne Anmeldung ist das Gateway nicht als {host} erreichbar. Verwenden Sie seine Adresse, oder ergänzen Sie --allow-host.',
  },
  embedded: {
    en: 'Another site may not embed this. Fetch it from an allowed origin.',
    de: 'Eine andere Website darf dies nicht einbetten. Rufen Sie es von einem erlaubten Origin ab.',
  },
  unknownOrigin: {
    en: 'The browser origin {origin} is not allowed.',
    de: 'Der Browser-Origin {origin} ist nicht erlaubt.',
  },
  mountedFile: {
    en: '{path} is mounted as a single file, so what is revoked on the host would go on working here. Mount its folder instead.',
    de: '{path} ist als einzelne Datei eingebunden; was auf dem Host widerrufen wird, bliebe hier gültig. Binden Sie stattdessen den Ordner ein.',
  },
  shadowedEntry: {
    en: '{name} has the same {field} as an earlier entry, and the gateway takes that one instead.',
    de: '{name} hat in {field} denselben Wert wie ein früherer Eintrag, und das Gateway nimmt stattdessen jenen.',
  },
});

export const TOKEN_TEXTS = defineTexts('gateway.token', {
  file: { en: 'the token file', de: 'die Token-Datei' },
  exists: {
    en: 'There is a token {name} already. Revoke it first, or choose another name.',
    de: 'Es gibt schon ein Token {name}. Widerrufen Sie es zuerst, oder wählen Sie einen anderen Namen.',
  },
  unknown: { en: 'There is no token {name}.', de: 'Es gibt kein Token {name}.' },
});

export const USER_TEXTS = defineTexts('gateway.user', {
  file: { en: 'the user file', de: 'die Benutzerdatei' },
  exists: {
    en: 'There is a user {name} already. Remove it first, or choose another name.',
    de: 'Es gibt schon einen Benutzer {name}. Entfernen Sie ihn zuerst, oder wählen Sie einen anderen Namen.',
  },
  unknown: { en: 'There is no user {name}.', de: 'Es gibt keinen Benutzer {name}.' },
});

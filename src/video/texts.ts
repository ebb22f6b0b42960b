import { defineTexts } from '../common/messages';

export const TEXTS = defineTexts('video', {
  pictureSettings: { en: "the server's picture settings", de: 'die Bildeinstellungen des Servers' },
  expectedFfmpeg: {
    en: 'expected the path of the program, ending in ffmpeg',
    de: 'erwartet wird der Pfad des Programms, der auf ffmpeg endet',
  },
  camera: { en: 'Camera {camera}', de: 'Kamera {camera}' },
  namedCamera: { en: 'Camera {camera} ({name})', de: 'Kamera {camera} ({name})' },
  simulator: { en: 'The simulator', de: 'Der Simulator' },
  serverStopped: { en: 'The server node was stopped.', de: 'Der Server-Node wurde gestoppt.' },
  tooManyPictures: {
    en: 'The limit of 500 waiting pictures is reached. Slow the flow down.',
    de: 'Die Grenze von 500 wartenden Bildern ist erreicht. Bremsen Sie den Flow.',
  },
  tooManyClips: {
    en: 'The limit of 500 waiting clips is reached. Slow the flow down.',
    de: 'Die Grenze von 500 wartenden Clips ist erreicht. Bremsen Sie den Flow.',
  },
  skippedTime: {
    en: "The recorder's clock skips {time}, since summer time begins.",
    de: 'Die Uhr des Rekorders überspringt {time}, weil die Sommerzeit beginnt.',
  },
  repeatedTime: {
    en: "{moment} falls in the repeated hour at the end of summer time: the recorder's clock shows {time} twice, and the address has no zone to tell which is meant. Start before that hour and end after it, or give the clock's time as text.",
    de: '{moment} fällt in die doppelte Stunde am Ende der Sommerzeit: Die Uhr des Rekorders zeigt {time} zweimal, und die Adresse hat keine Zeitzone, die beide unterscheidet. Beginnen Sie vor dieser Stunde und enden Sie danach, oder geben Sie die Uhrzeit als Text an.',
  },
  recordingEndsFirst: {
    en: 'A recording needs a start that is before its end.',
    de: 'Eine Aufzeichnung braucht einen Beginn, der vor ihrem Ende liegt.',
  },
  noRecordings: {
    en: "Only a G-Core gives the past. Use its server node, or give this one the G-Core's RTSP host. For a live picture, send only the camera.",
    de: 'Vergangenes liefert nur ein G-Core. Verwenden Sie dessen Server-Node, oder tragen Sie in diesem den RTSP-Host des G-Core ein. Senden Sie für ein Livebild nur die Kamera.',
  },
  noSource: {
    en: 'It has no source of pictures. Give the server node a snapshot URL or the RTSP host of a G-Core, or give the camera a snapshot in the inventory.',
    de: 'Sie hat keine Bildquelle. Tragen Sie im Server-Node eine Snapshot-URL oder den RTSP-Host eines G-Core ein, oder im Inventar einen Snapshot für die Kamera.',
  },
  badSnapshot: {
    en: 'Its snapshot in the inventory is no http or https address.',
    de: 'Ihr Snapshot im Inventar ist keine http- oder https-Adresse.',
  },
  notSimulated: { en: 'The simulator has no such camera.', de: 'Der Simulator hat diese Kamera nicht.' },
  future: {
    en: 'That moment is {seconds} s in the future. Check its time zone.',
    de: 'Dieser Zeitpunkt liegt {seconds} s in der Zukunft. Prüfen Sie seine Zeitzone.',
  },
  liveTooLate: {
    en: 'The live picture came {seconds} s after that moment, and so is not of it.',
    de: 'Das Livebild kam {seconds} s nach diesem Zeitpunkt und zeigt ihn daher nicht.',
  },
  pictureTimedOut: {
    en: 'No whole picture came within {ms} ms.',
    de: 'Innerhalb von {ms} ms kam kein vollständiges Bild.',
  },
  clipEndsFirst: {
    en: 'A clip needs a start that is before its end.',
    de: 'Ein Clip braucht einen Beginn, der vor seinem Ende liegt.',
  },
  clipTooLong: { en: 'A clip can last an hour at most.', de: 'Ein Clip darf höchstens eine Stunde dauern.' },
  clipInFuture: {
    en: 'The clip would end more than an hour from now. Check its time zone.',
    de: 'Der Clip würde erst in mehr als einer Stunde enden. Prüfen Sie seine Zeitzone.',
  },
  clipTimedOut: {
    en: 'The clip was not whole after {seconds} s.',
    de: 'Der Clip war nach {seconds} s nicht vollständig.',
  },
  clipTooLarge: {
    en: 'The clip is larger than the limit of 16 GB. Ask for a shorter one.',
    de: 'Der Clip überschreitet die Grenze von 16 GB. Fordern Sie einen kürzeren an.',
  },
  clipNotCopied: {
    en: 'The clip could not be copied{complaint}.',
    de: 'Der Clip ließ sich nicht kopieren{complaint}.',
  },
  clipNotWritten: {
    en: 'The clip could not be written whole{complaint}.',
    de: 'Der Clip ließ sich nicht vollständig schreiben{complaint}.',
  },
  checkRecording: {
    en: 'Check what the recorder has of that time.',
    de: 'Prüfen Sie, was der Rekorder aus dieser Zeit hat.',
  },
  ffmpegMissing: {
    en: 'Streams and clips need the program ffmpeg, but there is no {path}.',
    de: 'Streams und Clips brauchen das Programm ffmpeg, aber {path} gibt es nicht.',
  },
  ffmpegFailed: {
    en: 'Streams and clips need the program ffmpeg, but {path} cannot be started ({code}).',
    de: 'Streams und Clips brauchen das Programm ffmpeg, aber {path} lässt sich nicht starten ({code}).',
  },
  installFfmpeg: {
    en: 'Install it (Debian: apt install ffmpeg; Alpine: apk add ffmpeg; Windows: winget install ffmpeg) and restart, or give its path {where}.',
    de: 'Installieren Sie es (Debian: apt install ffmpeg; Alpine: apk add ffmpeg; Windows: winget install ffmpeg) und starten Sie neu, oder geben Sie seinen Pfad {where} an.',
  },
  inServerNode: { en: 'in the server node', de: 'im Server-Node' },
  ffmpegSilent: { en: '{path} does not answer.', de: '{path} antwortet nicht.' },
});

/** What a camera or recorder did wrong. */
export const SOURCE_TEXTS = defineTexts('video.source', {
  unreachable: { en: '{peer} {problem}.', de: '{peer} {problem}.' },
  tooLarge: {
    en: '{peer} sends more than the limit of 20 MB for a picture.',
    de: '{peer} sendet für ein Bild mehr als die Grenze von 20 MB.',
  },
  noFrame: {
    en: '{peer} ended its stream without a picture{complaint}.',
    de: '{peer} hat den Stream ohne ein Bild beendet{complaint}.',
  },
  shortClip: {
    en: '{peer} gave only {got} s of the {wanted} s, so no clip was saved.',
    de: '{peer} hat nur {got} s von {wanted} s geliefert, daher wurde kein Clip gespeichert.',
  },
  noVideo: { en: '{peer} sent no video for {ms} ms.', de: '{peer} hat {ms} ms lang kein Video gesendet.' },
  noRtsp: {
    en: '{peer} does not answer in RTSP. Check the RTSP host and its port.',
    de: '{peer} antwortet nicht mit RTSP. Prüfen Sie den RTSP-Host und seinen Port.',
  },
  rtspRedirect: {
    en: '{peer} redirects to another address, which is not followed. Give that as the RTSP host.',
    de: '{peer} leitet an eine andere Adresse weiter; dem wird nicht gefolgt. Tragen Sie diese als RTSP-Host ein.',
  },
  rtspStatus: {
    en: "{peer} answered {method} with RTSP status {status}. Check the camera's channel, and that it was recorded at that time.",
    de: '{peer} hat {method} mit dem RTSP-Status {status} beantwortet. Prüfen Sie den Kanal der Kamera, und ob sie zu dieser Zeit aufgezeichnet wurde.',
  },
  partialPicture: {
    en: '{peer} sent only a part of a picture.',
    de: '{peer} hat nur einen Teil eines Bildes gesendet.',
  },
  webPage: {
    en: '{peer} sent a web page, such as a login page, and no JPEG or PNG. Check the snapshot address.',
    de: '{peer} hat statt JPEG oder PNG eine Webseite gesendet, etwa eine Anmeldeseite. Prüfen Sie die Snapshot-URL.',
  },
  noImage: {
    en: '{peer} sent {size} bytes, and no JPEG or PNG. Check the snapshot address.',
    de: '{peer} hat {size} Byte gesendet, aber kein JPEG oder PNG. Prüfen Sie die Snapshot-URL.',
  },
  httpRedirect: {
    en: '{peer} redirects to another server, which is not followed. Give the final address.',
    de: '{peer} leitet an einen anderen Server weiter; dem wird nicht gefolgt. Tragen Sie die endgültige Adresse ein.',
  },
  redirectLoop: { en: '{peer} redirects again and again.', de: '{peer} leitet immer wieder weiter.' },
  httpStatus: {
    en: "{peer} answered with HTTP status {status}. Check the snapshot address and the user's rights.",
    de: '{peer} hat mit dem HTTP-Status {status} geantwortet. Prüfen Sie die Snapshot-URL und die Rechte des Benutzers.',
  },
  needsLogin: {
    en: '{peer} asks for a login. Enter the video user and password in the server node.',
    de: '{peer} verlangt eine Anmeldung. Tragen Sie Video-Benutzer und Video-Passwort im Server-Node ein.',
  },
  refusedLogin: {
    en: '{peer} refused the login. Check the video user and password, or the login in the inventory.',
    de: '{peer} hat die Anmeldung abgelehnt. Prüfen Sie Video-Benutzer und Video-Passwort oder die Anmeldedaten im Inventar.',
  },
  unknownLogin: {
    en: '{peer} asks for a kind of login other than Basic or Digest.',
    de: '{peer} verlangt eine andere Anmeldung als Basic oder Digest.',
  },
});

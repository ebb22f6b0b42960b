import { defineTexts } from '../common/messages';

export const TEXTS = defineTexts('video', {
  pictureSettings: { en: "the server's picture settings", de: 'die Bildeinstellungen des Servers' },
  expectedFfmpeg: {
    en: 'expected the path of the program, ending in ffmpeg',
    de: 'erwartet wird der Pfad des Programms, der auf ffmpeg endet',
  },
  camera: { en: 'Camera {camera}', de: 'Kamera {camera}' },
  namedCamera: { en: 'Camera {camera} ({name})', de: 'Kamera {camera} ({name})' },
  cancelled: {
    en: 'It was cancelled.',
    de: 'Der Auftrag wurde abgebrochen.',
  },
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
  otherPreset: {
    en: "The camera was not at the alarm's preset {preset}: another alarm or command had turned it.",
    de: 'Die Kamera stand nicht auf der Festposition {preset} des Alarms: Ein anderer Alarm oder Befehl hatte sie gedreht.',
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
  liveLate: {
    en: 'The live picture came {seconds} s after that moment.',
    de: 'Das Livebild kam {seconds} s nach diesem Zeitpunkt.',
  },
  liveInstead: {
    en: 'A live picture stands in for the recorded one. {problem}',
    de: 'Ein Livebild ersetzt das aufgezeichnete. {problem}',
  },
  recordingSlow: {
    en: 'The recorder gave no picture within 4 s.',
    de: 'Der Rekorder hat innerhalb von 4 s kein Bild geliefert.',
  },
  otherSource: {
    en: 'A picture comes from the next source, since the first has failed. {problem}',
    de: 'Ein Bild kommt aus der nächsten Quelle, weil die erste ausgefallen ist. {problem}',
  },
  alsoFailed: {
    en: 'The next source failed too: {problem}',
    de: 'Auch die nächste Quelle ist ausgefallen: {problem}',
  },
  streamFails: {
    en: 'RTSP does not work, so there are no clips and no past pictures. {problem}',
    de: 'RTSP funktioniert nicht, daher gibt es keine Clips und keine vergangenen Bilder. {problem}',
  },
  checkKeyFrames: {
    en: 'Check that the camera sends a key frame at least every 10 s.',
    de: 'Prüfen Sie, ob die Kamera mindestens alle 10 s ein Schlüsselbild sendet.',
  },
  guessedChannel: {
    en: 'The media channel of camera {camera} is not known, so its number is used as a guess, which may show another camera.',
    de: 'Der Medienkanal von Kamera {camera} ist unbekannt. Daher wird ihre Nummer als Vermutung verwendet, was eine andere Kamera zeigen kann.',
  },
  guessedChannels: {
    en: "No camera's media channel is known, so its number is used as a guess, which may show another camera.",
    de: 'Von keiner Kamera ist der Medienkanal bekannt. Daher wird ihre Nummer als Vermutung verwendet, was eine andere Kamera zeigen kann.',
  },
  sharedChannel: {
    en: 'Camera {camera} uses media channel {channel}, which the inventory gives to camera {others}, so it may show another camera. Correct the column "channel".',
    de: 'Kamera {camera} verwendet den Medienkanal {channel}, den das Inventar Kamera {others} zuordnet. Sie kann daher eine andere Kamera zeigen. Korrigieren Sie die Spalte "channel".',
  },
  giveChannels: {
    en: 'Fill in the column "channel" of the inventory, or use G-Core\'s channel list as the inventory.',
    de: 'Füllen Sie im Inventar die Spalte "channel" aus, oder verwenden Sie die Kanalliste des G-Core als Inventar.',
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
  clipLacks: {
    en: 'The clip lacks {seconds} s of the {wanted} s.',
    de: 'Dem Clip fehlen {seconds} s von {wanted} s.',
  },
  lacksStart: {
    en: 'Its first key frame comes {seconds} s after the start.',
    de: 'Sein erstes Schlüsselbild kommt {seconds} s nach dem Beginn.',
  },
  lacksInGaps: {
    en: 'Gaps in the recording take {seconds} s; at the longest, it has no frame for {longest} s.',
    de: 'Lücken in der Aufzeichnung machen {seconds} s aus; die längste Zeit ohne Bild dauert {longest} s.',
  },
  lacksElsewhere: {
    en: 'It is {seconds} s short: the recording ends early, or the recorder has skipped a gap.',
    de: 'Er ist {seconds} s zu kurz: Die Aufzeichnung endet früher, oder der Rekorder hat eine Lücke übersprungen.',
  },
  lostPackets: {
    en: 'Some packets did not arrive, and the frames that build on them are left out. Check the load on the recorder and the network.',
    de: 'Einige Pakete sind nicht angekommen, und die Bilder, die auf ihnen aufbauen, sind ausgelassen. Prüfen Sie die Last des Rekorders und des Netzes.',
  },
  videoLater: {
    en: "By the recorder's times, its video is {seconds} s later than was asked for. It may have no recording of that time.",
    de: 'Nach den Zeiten des Rekorders ist sein Video {seconds} s später als angefordert. Vielleicht hat er keine Aufzeichnung dieser Zeit.',
  },
  videoEarlier: {
    en: "By the recorder's times, its video is {seconds} s earlier than was asked for. It may have no recording of that time.",
    de: 'Nach den Zeiten des Rekorders ist sein Video {seconds} s früher als angefordert. Vielleicht hat er keine Aufzeichnung dieser Zeit.',
  },
  diskNearlyFull: { en: 'The disk is nearly full.', de: 'Der Datenträger ist fast voll.' },
  lacksEnd: {
    en: 'It ends {seconds} s early.',
    de: 'Er endet {seconds} s zu früh.',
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
  noKeyFrame: {
    en: '{peer} sent video, but no key frame with which it could be shown.',
    de: '{peer} hat Video gesendet, aber kein Schlüsselbild, mit dem es sich zeigen ließe.',
  },
  httpBusy: {
    en: '{peer} stayed busy (HTTP status {status}). Ask it for fewer pictures, or raise the deadline.',
    de: '{peer} blieb ausgelastet (HTTP-Status {status}). Fordern Sie weniger Bilder an, oder erhöhen Sie die Frist.',
  },
  rtspBusy: {
    en: '{peer} kept answering {method} with RTSP status {status}. It is busy, or has no video of that channel and time.',
    de: '{peer} hat {method} immer wieder mit dem RTSP-Status {status} beantwortet. Er ist ausgelastet oder hat kein Video dieses Kanals aus dieser Zeit.',
  },
  loginRests: {
    en: 'So that the account is not locked, it is tried again only after a rest of up to 30 minutes.',
    de: 'Damit das Konto nicht gesperrt wird, folgt der nächste Versuch erst nach einer Pause von bis zu 30 Minuten.',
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

export const KEEP_TEXTS = defineTexts('video.keep', {
  deleted: {
    en: 'Deleted {count} old {count|file|files} in {folder}.',
    de: '{count} alte {count|Datei|Dateien} in {folder} gelöscht.',
  },
  notDeleted: {
    en: 'An old file could not be deleted. {problem}',
    de: 'Eine alte Datei ließ sich nicht löschen. {problem}',
  },
  largerThanRoom: {
    en: 'The newest files in {folder} are larger than all the megabytes to keep. The last one stays, and so does any other for a minute. Raise the limit.',
    de: 'Die neuesten Dateien in {folder} sind größer als alle aufzubewahrenden Megabyte. Die letzte bleibt, jede andere für eine Minute. Erhöhen Sie die Grenze.',
  },
  deletedEarly: {
    en: 'To stay within the megabytes to keep, files in {folder} are deleted before their {days} {days|day is|days are} over. Raise that limit.',
    de: 'Um die aufzubewahrenden Megabyte einzuhalten, werden Dateien in {folder} vor Ablauf von {days} {days|Tag|Tagen} gelöscht. Erhöhen Sie diese Grenze.',
  },
  tooManyFiles: {
    en: 'The limit of 200,000 kept files in {folder} is reached. Further ones are saved, but never deleted. Keep fewer days or megabytes.',
    de: 'Die Grenze von 200.000 aufbewahrten Dateien in {folder} ist erreicht. Weitere werden gespeichert, aber nie gelöscht. Bewahren Sie weniger Tage oder Megabyte auf.',
  },
  damagedList: {
    en: '{list} has lines that cannot be read. Their files are never deleted.',
    de: '{list} hat Zeilen, die sich nicht lesen lassen. Deren Dateien werden nie gelöscht.',
  },
});

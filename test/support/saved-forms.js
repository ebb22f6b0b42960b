const iconv = require('iconv-lite');

/** The ways in which Windows programs save the same text. */
const SAVED_FORMS = {
  'UTF-8': (text) => Buffer.from(text),
  'UTF-8 with BOM': (text) => Buffer.from(`\ufeff${text}`),
  'UTF-16 LE': (text) => iconv.encode(text, 'utf-16le', { addBOM: true }),
  'UTF-16 BE': (text) => iconv.encode(text, 'utf-16be', { addBOM: true }),
  'UTF-16 LE without BOM': (text) => iconv.encode(text, 'utf-16le'),
  'Windows-1252 with CR LF': (text) => iconv.encode(text.replaceAll('\n', '\r\n'), 'windows-1252'),
};

module.exports = { SAVED_FORMS };

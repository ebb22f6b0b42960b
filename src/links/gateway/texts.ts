import { defineTexts } from '../../common/messages';

export const TEXTS = defineTexts('links.gateway', {
  theSetup: { en: 'the setup', de: 'das Setup' },
  theReply: { en: "the gateway's reply", de: 'die Antwort des Gateways' },
  setupTooLarge: {
    en: 'The setup is larger than the limit of 64 MB.',
    de: 'Das Setup überschreitet die Grenze von 64 MB.',
  },
  twoRevisions: {
    en: 'The pieces of the setup name different revisions. Name it in the first piece only.',
    de: 'Die Teile des Setups nennen verschiedene Revisionen. Nennen Sie die Revision nur im ersten Teil.',
  },
  noOutcome: { en: 'The gateway gave no outcome.', de: 'Das Gateway hat kein Ergebnis gemeldet.' },
  badReply: { en: "the gateway's reply is not understood", de: 'Die Antwort des Gateways ist unverständlich' },
  otherProduct: {
    en: "the gateway at {address} serves {product}; set the node's product to that",
    de: 'Das Gateway unter {address} bedient {product}; stellen Sie dieses Produkt im Node ein',
  },
  noServer: {
    en: 'the gateway at {address} has no link to its server: {problem}',
    de: 'Das Gateway unter {address} hat keine Verbindung zu seinem Server: {problem}',
  },
  connecting: { en: 'it is connecting', de: 'Es verbindet sich gerade' },
  lostServer: { en: 'the gateway lost its server: {problem}', de: 'Das Gateway hat seinen Server verloren: {problem}' },
  restarted: {
    en: 'the gateway was restarted, and does not know what happened before',
    de: 'Das Gateway wurde neu gestartet und weiß nicht, was davor geschah',
  },
  expired: {
    en: 'the link was away for longer than the gateway remembers',
    de: 'Die Verbindung war länger unterbrochen, als das Gateway Ereignisse aufbewahrt',
  },
  missed: { en: '{reason} (up to {count} events)', de: '{reason} (bis zu {count} Ereignisse)' },
});

import { defineTexts } from '../../src/common/messages';

export const TEXTS = defineTexts('server', {
  unverified: {
    en: "The gateway's certificate is not verified. Tick that in the TLS configuration.",
    de: 'Das Zertifikat des Gateways wird nicht geprüft. Schalten Sie das in der TLS-Konfiguration ein.',
  },
  settingSubject: { en: "the server's {name}", de: 'die Einstellung {name} des Servers' },
});

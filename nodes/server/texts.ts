import { defineTexts } from '../../src/common/messages';

export const TEXTS = defineTexts('server', {
  realCameras: {
    en: "This server is simulated, but the inventory's column snapshot still fetches pictures from real cameras: {count}. In a test copy, remove that column.",
    de: 'Dieser Server ist simuliert, aber die Spalte snapshot des Inventars holt weiter Bilder von echten Kameras: {count}. Entfernen Sie die Spalte in einer Testkopie.',
  },
  unverified: {
    en: "The gateway's certificate is not verified. Tick that in the TLS configuration.",
    de: 'Das Zertifikat des Gateways wird nicht geprüft. Schalten Sie das in der TLS-Konfiguration ein.',
  },
  settingSubject: { en: "the server's {name}", de: 'die Einstellung {name} des Servers' },
});

import { defineTexts } from '../common/messages';

export const QUERY_TEXTS = defineTexts('control.query', {
  noRtsp: {
    en: "Only G-Core has RTSP addresses. Ask its server node, or set this one's RTSP host to the G-Core.",
    de: 'Nur G-Core hat RTSP-Adressen. Fragen Sie dessen Server-Node, oder tragen Sie hier das G-Core als RTSP-Host ein.',
  },
  streamWithoutCamera: {
    en: 'A stream needs a camera. Set it in the node or in msg.payload.camera.',
    de: 'Ein Stream braucht eine Kamera. Geben Sie sie im Node oder in msg.payload.camera an.',
  },
});

import { Catalog } from '../actions/catalog';
import { encodeSet } from '../setup/codec/encode';
import { applyEdits } from '../setup/edits/apply';
import type { Edit, OutputPatch } from '../setup/edits/schema';
import { setFromJson } from '../setup/json/set-json';

const RECORDER = 'recorder';

function whenSwitched(camera: number, caption: string, ...outputs: OutputPatch[]): Edit {
  return {
    op: 'create-mapping',
    mapping: { caption, input: { name: 'CrossSwitch', params: { VideoInput: camera } }, outputs },
  };
}

function alsoShow(camera: number, monitor: number): OutputPatch {
  return {
    name: 'CrossSwitch',
    caption: `Camera ${camera} to monitor ${monitor}`,
    params: { VideoInput: camera, VideoOutput: monitor },
  };
}

/** A small made-up setup. Its mappings listen to cameras 41 to 43 only, so they stay out of other experiments. */
export function defaultSetup(): Buffer {
  const skeleton = setFromJson({
    Alarms: {},
    GETAS: { MaxTCPConnections: 4, TCPEnabled: true, TCPPort: 7707 },
    Users: {
      sysadmin: { Checksum: '0'.repeat(32), Configured: true, Description: 'Simulated', Password: '0'.repeat(32) },
    },
  });
  const edits: Edit[] = [
    { op: 'create-server', server: { alias: RECORDER, host: 'recorder.example', password: 'simulated' } },
    whenSwitched(41, 'Gate: also show the road', alsoShow(51, 15)),
    whenSwitched(42, 'Yard: also show both doors', alsoShow(52, 15), alsoShow(53, 16)),
    whenSwitched(43, 'Lobby: also show on the recorder', {
      server: RECORDER,
      name: 'ViewerConnectLive',
      params: { Viewer: 1, Channel: 43 },
    }),
  ];
  return encodeSet(applyEdits(skeleton, edits, Catalog.builtIn).setup);
}

export interface OperationRule {
  service: string;
  /** The method's observed name, which binds before any rule. */
  exact?: string;
  pattern: RegExp;
  /** The values that its request must have fields for. */
  needs: string[];
}

const LIST = '(?:List|Get|Read|Enumerate)(?:All)?';
const CREATE = '(?:Create|Add)';
const UPDATE = '(?:Update|Edit|Modify|Change)';
const DELETE = '(?:Delete|Remove)';
const MAPPING = '(?:Action)?Mapping';
const SERVER = '(?:G?Core)?Server';

const named = (words: string): RegExp => new RegExp(`^(?:${words})(?:Async)?$`, 'i');
const configuration = (words: string, needs: string[], exact?: string): OperationRule => ({
  service: 'ConfigurationService',
  exact,
  pattern: named(words),
  needs,
});

export const OPERATIONS = {
  listCameras: { service: 'CameraService', pattern: named(`${LIST}(?:Cameras|VideoInputs)|List`), needs: [] },
  listMonitors: { service: 'MonitorService', pattern: named(`${LIST}(?:Monitors|VideoOutputs)|List`), needs: [] },
  crossSwitch: {
    service: 'CrossSwitchService',
    pattern: named('(?:Execute|Perform|Do)?(?:Cross)?Switch(?:Camera)?(?:ToMonitor)?|Execute'),
    needs: ['camera', 'monitor'],
  },
  clearMonitor: {
    service: 'CrossSwitchService',
    pattern: named('Clear(?:Monitor|VideoOutput|Output|CrossSwitch)?'),
    needs: ['monitor'],
  },
  readMappings: configuration(`${LIST}${MAPPING}s`, [], 'ReadActionMappings'),
  createMapping: configuration(CREATE + MAPPING, ['caption', 'outputs'], 'CreateActionMapping'),
  updateMapping: configuration(UPDATE + MAPPING, ['mappingId', 'caption', 'outputs']),
  deleteMapping: configuration(DELETE + MAPPING, ['mappingId'], 'DeleteActionMapping'),
  readServers: configuration(`${LIST}${SERVER}s`, []),
  createServer: configuration(CREATE + SERVER, ['alias', 'host'], 'CreateServer'),
  updateServer: configuration(UPDATE + SERVER, ['serverId']),
  deleteServer: configuration(DELETE + SERVER, ['serverId']),
} satisfies Record<string, OperationRule>;

export type Operation = keyof typeof OPERATIONS;

/** The field names that each value goes by, best first, whatever their case and underscores. */
export const FIELD_NAMES = {
  camera: 'camera_id camera video_input',
  monitor: 'monitor_id monitor video_output',
  mode: 'mode switch_mode',
  mappingId: 'mapping_id id',
  caption: 'name caption',
  inputs: 'input_actions',
  videoInput: 'video_input',
  outputs: 'output_actions',
  serverId: 'server_id id',
  alias: 'alias',
  host: 'host',
  user: 'user username',
  password: 'password',
  enabled: 'enabled',
  deactivateEcho: 'deactivate_echo',
  deactivateLiveCheck: 'deactivate_live_check',
};

export type ValueName = keyof typeof FIELD_NAMES;

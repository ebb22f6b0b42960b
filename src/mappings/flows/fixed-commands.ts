// A crossswitch or PTZ node whose values are all fixed, as the action that it sends.
import { z } from 'zod';
import { POSITION_ACTIONS } from '../../actions/ptz-commands';
import { setting } from '../../common/messages';
import { getOwn } from '../../common/records';
import { choice, field, isBlank, validate } from '../../common/validation';
import { describe } from '../../common/wording';
import { inexpressible } from '../action-patch';
import { DRAWING_TEXTS } from './drawing-texts';
import type { GraphNode } from './flow-graph';
import type { ActionOutSettings, ParamRow } from './node-settings';

type Sent = Pick<ActionOutSettings, 'action' | 'params'>;

const switchSchema = z.object({ command: field(choice(['switch', 'clear', 'copy']).default('switch')) });
const ptzSchema = z.object({ command: field(z.string().trim().toLowerCase().default('')) });

/** By the parameter of the action, the property of the node. */
const SWITCHES = {
  switch: ['CrossSwitch', { VideoInput: 'camera', VideoOutput: 'monitor' }],
  clear: ['ClearVideoOutput', { VideoOutput: 'monitor' }],
  copy: ['CopyCameraOnMonitor', { SourceOutput: 'from', TargetOutput: 'monitor' }],
} as const;

function rowsOf(node: GraphNode, properties: Record<string, string>): ParamRow[] {
  return Object.entries(properties).map(([name, property]) => {
    const value = node[property];
    if (isBlank(value)) throw inexpressible(DRAWING_TEXTS.propertyFromMsg({ property: setting(property) }));
    if (!/^\s*\d+\s*$/.test(String(value)))
      throw inexpressible(DRAWING_TEXTS.propertyIsName({ property: setting(property), value: describe(value) }));
    return { name, type: 'num', value: String(Number(value)) };
  });
}

export function fixedCommandOf(node: GraphNode): Sent {
  if (node.type === 'gevi-crossswitch') {
    const { command } = validate(switchSchema, node, 'BAD_FILE', DRAWING_TEXTS.itsSettings());
    const [action, properties] = SWITCHES[command];
    const hasMode = command === 'switch' && !isBlank(node.mode);
    return { action, params: rowsOf(node, { ...properties, ...(hasMode && { SwitchMode: 'mode' }) }) };
  }
  const { command } = validate(ptzSchema, node, 'BAD_FILE', DRAWING_TEXTS.itsSettings());
  const action = getOwn<string>(POSITION_ACTIONS, command);
  if (action === undefined) throw inexpressible(DRAWING_TEXTS.timedMove());
  return { action, params: rowsOf(node, { Camera: 'camera', ...(command !== 'home' && { Position: 'preset' }) }) };
}

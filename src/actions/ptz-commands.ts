export const AXES = ['pan', 'tilt', 'zoom', 'focus', 'iris'] as const;
export type AxisName = (typeof AXES)[number];

/** Per axis: the actions for a negative value, a positive one, and 0. */
export const AXIS_ACTIONS: Record<AxisName, readonly [string, string, string]> = {
  pan: ['PanLeft', 'PanRight', 'PanStop'],
  tilt: ['TiltDown', 'TiltUp', 'TiltStop'],
  zoom: ['ZoomOut', 'ZoomIn', 'ZoomStop'],
  focus: ['FocusNear', 'FocusFar', 'FocusStop'],
  iris: ['IrisClose', 'IrisOpen', 'IrisStop'],
};

export const DIRECTIONS = {
  pan_left: ['pan', -1],
  pan_right: ['pan', 1],
  tilt_up: ['tilt', 1],
  tilt_down: ['tilt', -1],
  zoom_in: ['zoom', 1],
  zoom_out: ['zoom', -1],
  focus_near: ['focus', -1],
  focus_far: ['focus', 1],
  iris_open: ['iris', 1],
  iris_close: ['iris', -1],
} as const satisfies Record<string, readonly [AxisName, number]>;

export const POSITION_ACTIONS = {
  home: 'DefaultPosCallUp',
  goto_preset: 'PrePosCallUp',
  save_preset: 'PrePosSave',
  clear_preset: 'PrePosClear',
} as const;

export type Direction = keyof typeof DIRECTIONS;
export type PositionCommand = keyof typeof POSITION_ACTIONS;

export const PTZ_COMMANDS = [
  ...(Object.keys(DIRECTIONS) as Direction[]),
  'move',
  'stop',
  ...(Object.keys(POSITION_ACTIONS) as PositionCommand[]),
] as const;

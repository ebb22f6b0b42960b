export interface Device {
  /** The global number. */
  number: number;
  /** Empty where none is known. */
  name: string;
  location?: string;
}

export interface Camera extends Device {
  ptz?: boolean;
  /** G-Core's media channel, where it is not the global number. */
  channel?: number;
  online?: boolean;
  /** The name of the server node that records it and gives its pictures. */
  recorder?: string;
}

export interface Monitor extends Device {
  /** `null` for none; left out where it is not known. */
  camera?: number | null;
  /** What it shows after an alarm when nothing else is known. */
  defaultCamera?: number;
}

export interface Preset extends Device {
  /** Left out for a preset that every camera has. */
  camera?: number;
}

export interface Contact extends Device {
  /** What looks at it, for its alarm. */
  camera?: number;
  /** All of them, where there are several. `camera` is the first, and `preset` belongs to that. */
  cameras?: number[];
  preset?: number;
  /** For the guard. */
  instruction?: string;
  /** It is off while the door is open. */
  invert?: boolean;
}

export interface DeviceList {
  cameras: Camera[];
  monitors: Monitor[];
  contacts?: Contact[];
  presets?: Preset[];
}

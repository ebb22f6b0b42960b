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
}

export interface Monitor extends Device {
  /** `null` for none; left out where it is not known. */
  camera?: number | null;
}

export interface Preset extends Device {
  /** Left out for a preset that every camera has. */
  camera?: number;
}

export interface Contact extends Device {
  /** What looks at it, for its alarm. */
  camera?: number;
  preset?: number;
}

export interface DeviceList {
  cameras: Camera[];
  monitors: Monitor[];
  contacts?: Contact[];
  presets?: Preset[];
}

export const PRODUCTS = ['gevisoft', 'geviscope', 'gcore'] as const;
export type Product = (typeof PRODUCTS)[number];

export const PRODUCT_NAMES: Record<Product, string> = { gevisoft: 'GeViSoft', geviscope: 'GeViScope', gcore: 'G-Core' };

/** `null` is an empty argument. An integer beyond 2^53 is a decimal string. */
export type Value = number | string | boolean | null | Params;

export interface Params {
  [name: string]: Value;
}

export interface Action {
  name: string;
  params: Params;
}

/** An action together with the line that carries it. */
export interface ActionLine extends Action {
  text: string;
  /** The values in the order of the line. */
  args: Value[];
}

const POSITION_KEY = /^arg([1-9]\d*)$/i;

/** The key of a parameter that has no known name: `arg1` for index 0. */
export function positionKey(index: number): string {
  return `arg${index + 1}`;
}

export function positionOfKey(key: string): number | undefined {
  const match = POSITION_KEY.exec(key);
  return match ? Number(match[1]) - 1 : undefined;
}

/** A copy that shares no object with the original. */
export function copyValue(value: Value): Value {
  return typeof value === 'object' && value !== null ? copyParams(value) : value;
}

export function copyParams(params: Params): Params {
  const copy = { ...params };
  for (const key in copy) {
    const value = copy[key];
    if (typeof value === 'object' && value !== null) copy[key] = copyParams(value);
  }
  return copy;
}

export interface ParamReader {
  (name: string): Value | undefined;
  /** Skips the parameters that hold a local channel. Only for an action that has one. */
  global?: (name: string) => Value | undefined;
}

import type { Path } from '../paths';
import { subfolders, type Folder } from '../tree';

export const RECORDERS = ['gcore', 'geviscope'] as const;
export type Recorder = (typeof RECORDERS)[number];

export const GCORE_FOLDER = 'GeViGCoreServer';

/** The GeViScope folder has not been observed; `GeViGscServer` is the expected name. */
const FOLDER_NAMES: Record<Recorder, RegExp> = {
  gcore: /^GeViGCoreServer$/,
  geviscope: /^(?:GeVi)?(?:Gsc|Scope|GeViScope)Servers?$/i,
};

export const SERVER_TEXTS = { alias: 'Alias', host: 'Host', user: 'User', password: 'Password' } as const;
export const SERVER_FLAGS = {
  enabled: 'Enabled',
  deactivateEcho: 'DeactivateEcho',
  deactivateLiveCheck: 'DeactivateLiveCheck',
} as const;

export function serverFolder(root: Folder, product: Recorder): Folder | undefined {
  return subfolders(root).find(({ name }) => FOLDER_NAMES[product].test(name));
}

/** GeViSet ignores a server whose flags are not of type bool. */
export function isServerFlagPath([top = '', , name, ...deeper]: Path): boolean {
  const isFlag = Object.values(SERVER_FLAGS).some((flag) => flag === name);
  return isFlag && deeper.length === 0 && RECORDERS.some((product) => FOLDER_NAMES[product].test(top));
}

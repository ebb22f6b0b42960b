import type { Node, NodeAPI } from 'node-red';
import type { Product } from '../src/actions/types';
import type { Control } from '../src/control/control';
import type { Journal } from '../src/control/journal/journal';
import type { OwedCommand } from '../src/control/state/orders';
import type { LinkState } from '../src/links/link';
import type { Site } from '../src/site/site';
import type { Video } from '../src/video/video';
import type { Backlog } from './backlog';
import type { ResumePoint } from './resume-point';

/** The servers that the inventory names as recorders of its cameras. */
export interface Recorders {
  readonly all: Server[];
  /** Nothing where the camera's row names none. Throws if no server node has that name. */
  of(camera: number): Server | undefined;
  /** Calls back when they may have changed. Returns the function that ends this. */
  watch(watcher: () => void): () => void;
}

export interface Server {
  /** Of its node. */
  id: string;
  name: string;
  product: Product;
  site: Site;
  control: Control;
  journal: Journal;
  /** Keeps what comes while a node restarts, and the node's work that goes on. */
  backlog: Backlog;
  resumePoint: Pick<ResumePoint, 'isLongPast' | 'isHearingThePast'>;
  recorders: Recorders;
  /** Keeps the link open for another server. Returns the function that ends this. */
  holdLink(): () => void;
  /** Throws if the picture settings are wrong. */
  getVideo(): Video;
  /** Pending until the saved record is taken up. Nothing may act on the server before. */
  readonly loading: Promise<void> | undefined;
  /** Keeps the link open for `user`, and calls back when its state or `isOwing` changes. Returns what ends this. */
  register(user: Node, onChange: (state: LinkState) => void): () => void;
  /** Also what earlier addresses of this server node are owed. */
  owed(): OwedCommand[];
  /** Whether a command of that node is owed. */
  isOwing(nodeId: string): boolean;
  /** Resolves when the record is saved as it is now. */
  saved(): Promise<void>;
}

export type ServerCredentials = Record<'token' | 'videoUser' | 'videoPassword', unknown>;

/** Node-RED sets none where none is stored. */
export const credentialsOf = <T extends object>(node: Node<T>): Partial<T> => ({ ...node.credentials });

export interface ServerNode extends Node<ServerCredentials> {
  /** Node-RED routes a config node's status and errors to the flows of these. */
  readonly users: Record<string, Node>;
  /** Its properties as deployed. */
  config: Record<string, unknown>;
  /** Set where the settings are wrong: the product that they name. */
  brokenProduct?: Product;
  /** Throws if the settings are wrong. */
  getServer(): Server;
}

export function findServerNode(RED: NodeAPI, id: unknown): ServerNode | undefined {
  const node = typeof id === 'string' ? (RED.nodes.getNode(id) as Node | null | undefined) : undefined;
  return node?.type === 'gevi-server' ? (node as ServerNode) : undefined;
}

/** Where relative paths start: where Node-RED's file nodes were told to work, else its user folder. */
export function workingFolder(RED: NodeAPI): string {
  const { fileWorkingDirectory, userDir } = RED.settings as { fileWorkingDirectory?: string; userDir?: string };
  return fileWorkingDirectory ?? userDir ?? '.';
}

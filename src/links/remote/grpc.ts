import { createRequire } from 'node:module';
import type * as Grpc from '@grpc/grpc-js';
import type * as ProtoLoader from '@grpc/proto-loader';

// gRPC takes time and memory to load, which a flow that does not use it should not pay.
const load = createRequire(__filename);

export const grpc = (): typeof Grpc => load('@grpc/grpc-js') as typeof Grpc;
export const protoLoader = (): typeof ProtoLoader => load('@grpc/proto-loader') as typeof ProtoLoader;

export type Method = ProtoLoader.MethodDefinition<object, object>;

/** The trailing metadata in which our gateway gives an error's code. */
export const CODE_KEY = 'gevi-code';
/** Beside the code, for a refusal that a client can word itself. */
export const REFUSAL_KEY = 'gevi-refusal';

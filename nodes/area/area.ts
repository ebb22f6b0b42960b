import { nodeType } from '../common/node-type';

export = nodeType('gevi-area', __filename);

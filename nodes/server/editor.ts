import type { EditorNodeProperties } from 'node-red';
import type { Product } from '../../src/actions/types';
import { DEFAULT_PORTS } from '../../src/links/defaults';
import '../common/editor/red';
import { numberBetween, validHost } from '../common/editor/validators';

interface Properties extends EditorNodeProperties {
  product: Product;
  transport: string;
  host: string;
  port: string;
  catalogFile: string;
  setupFile: string;
  terminator: string;
  encoding: string;
  argumentForm: string;
  replyMode: string;
  replyPattern: string;
  replyDeadline: string;
  heartbeat: string;
}

RED.nodes.registerType<Properties>('gevi-server', {
  category: 'config',
  icon: 'gevi-server.svg',
  defaults: {
    name: { value: '' },
    product: { value: 'gevisoft' },
    transport: { value: 'telnet' },
    host: { value: '', validate: validHost },
    port: { value: '', validate: numberBetween(1, 65535) },
    catalogFile: { value: '' },
    setupFile: { value: '' },
    terminator: { value: '' },
    encoding: { value: 'windows-1252' },
    argumentForm: { value: 'auto' },
    replyMode: { value: 'auto' },
    replyPattern: { value: '' },
    replyDeadline: { value: '', validate: numberBetween(10, 600_000) },
    heartbeat: { value: '', validate: numberBetween(0, 86_400) },
  },
  label() {
    return this.name || (this.transport === 'simulator' ? 'simulator' : this.host || 'gevi-server');
  },
  oneditprepare() {
    const product = $('#node-config-input-product');
    product.on('change', () =>
      $('#node-config-input-port').attr('placeholder', DEFAULT_PORTS[product.val() as Product]),
    );
  },
});

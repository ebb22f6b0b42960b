const fc = require('fast-check');
const { dir, file, local, remote, rule, server, str } = require('./set-bytes');

const CAMERAS = 6;
const TEXTS = [
  '""',
  '"${HOME}"',
  '"$(PATH)"',
  '"<b>x</b>"',
  '"a \\"b\\" \\\\"',
  '"Tür"',
  'Bare',
  '0x1F',
  '{ Left: 1 }',
  'true',
  '1.5',
  '',
  '9223372036854775807',
  '"9223372036854775807"',
];
const caption = fc.constantFrom('', 'same', '<b>bold</b>', '${HOME}', '${HOME} ', 'Tür 1');

const remoteOutput = fc.record({
  kind: fc.constantFrom('GCore', 'Gsc'),
  value: fc.constantFrom(...TEXTS),
  camera: fc.integer({ min: 1, max: CAMERAS }),
});
const localOutput = fc.record({ step: fc.integer({ min: 1, max: 3 }), monitor: fc.integer({ min: 1, max: 4 }) });
const mapping = fc.record({
  caption,
  camera: fc.integer({ min: 1, max: CAMERAS }),
  outputs: fc.array(fc.oneof(remoteOutput, localOutput), { maxLength: 3 }),
});

function toBytes(mappings) {
  const rules = mappings.map(({ caption, camera, outputs }, at) => {
    const entries = outputs.map(({ kind, value, step, monitor, camera: target }, index) =>
      kind
        ? remote(
            index + 1,
            kind,
            77,
            `@ Note (Value: ${value}, Camera: ${target})`,
            kind === 'Gsc' ? 'scope' : 'core',
            str('Odd', 'kept'),
          )
        : local(index + 1, camera + step, monitor),
    );
    return rule(at + 1, camera, entries, { caption });
  });
  return file(
    dir('GeViGCoreServer', server(1, 'core')),
    dir('GeViGscServer', server(1, 'scope')),
    dir('MappingRules', ...rules),
  );
}

/** Setups with chains, twins and awkward values. A chain only leads to higher cameras, so none has a loop. */
const setupWithMappings = fc.array(mapping, { minLength: 1, maxLength: 8, size: 'max' }).map(toBytes);

module.exports = { CAMERAS, setupWithMappings };

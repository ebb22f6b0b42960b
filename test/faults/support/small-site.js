const { dir, file, int, local, remote, rule, server } = require('../../support/set-bytes');

/** Small, so that damage to a few bytes is likely to hit its structure. */
const SMALL_SITE = file(
  dir('GETAS', int('TCPPort', 7707)),
  dir('GeViGCoreServer', server(1, 'core')),
  dir(
    'MappingRules',
    rule(1, 41, [remote(1, 'GCore', 9294, '@ PanLeft (Comment: "", Camera: 41)', 'core')]),
    rule(2, 42, [local(1, 7, 2)]),
  ),
);

module.exports = { SMALL_SITE };

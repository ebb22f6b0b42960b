/**
 * The nodes that put `node` into `depth` nested subflows, below an instance `id` on the tab. Input and output are passed
 * through, and so is the server, as a subflow property.
 */
function inSubflows({ id, server, wires = [[]], z = 'tab', ...node }, depth) {
  const property = (value) => [{ name: 'server', type: 'conf-type', value }];
  const nodes = [];
  let inner = { ...node, id: `${id}0`, server: '${server}' };
  for (let level = 1; level <= depth; level++) {
    const template = `${id}Template${level}`;
    const ports = { in: [{ wires: [{ id: inner.id }] }], out: [{ wires: [{ id: inner.id, port: 0 }] }] };
    nodes.push(
      {
        id: template,
        type: 'subflow',
        name: template,
        ...ports,
        env: [{ name: 'server', type: 'gevi-server', value: '' }],
      },
      { ...inner, z: template, x: 0, y: 0, wires: [[]] },
    );
    const isOutermost = level === depth;
    inner = {
      id: isOutermost ? id : `${id}${level}`,
      type: `subflow:${template}`,
      env: isOutermost ? property(server) : [{ name: 'server', type: 'env', value: 'server' }],
    };
  }
  return [...nodes, depth === 0 ? { ...node, id, server, wires, z, x: 0, y: 0 } : { ...inner, z, x: 0, y: 0, wires }];
}

/** A subflow `Wing` around `node`, with the variables `env`, and its instances on the tab. */
function instancesOf(node, env, instances) {
  return [
    { id: 'wing', type: 'subflow', name: 'Wing', in: [], out: [], env },
    { ...node, z: 'wing', x: 0, y: 0 },
    ...instances.map((instance) => ({ type: 'subflow:wing', z: 'tab', x: 0, y: 0, wires: [], ...instance })),
  ];
}

module.exports = { inSubflows, instancesOf };

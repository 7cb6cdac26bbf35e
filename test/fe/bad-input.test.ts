import { expect, it } from 'vitest';
import { InputError } from '../../src/base/errors.js';
import { analyzeStructure } from '../../src/fe/index.js';
import { displacement, line, rectangle, unitSquare } from './structures.js';

const quad = { type: 'quad4', plane: 'stress', E: 1, nu: 0.3, nodes: [[0, 1, 2, 3]] };
const sound = { nodes: [...unitSquare, [5, 5]], elements: [quad], supports: [{ nodes: [0, 1], fix: ['x', 'y'] }] };
const withQuad = (fields) => ({ elements: [{ ...quad, ...fields }] });
const plus = (element) => ({ elements: [quad, element] });
const record = { accelerations: [0, 1, 0], dt: 0.1 };

it.each([
  [{ supports: [{ nodes: [0, 1], fix: ['y'] }] }, /mechanism: node \d at \(.*\) can move freely in x/],
  [{ supports: [{ nodes: [0], fix: ['x', 'y'] }] }, /mechanism: node [123]/],
  [plus({ type: 'frame', E: 1, A: 1, I: 1, nodes: [[2, 4]] }), /mechanism: node [24]/],
  [
    withQuad({ nodes: [[0, 3, 2, 1]] }),
    'elements[0]: quad4 element 0, on nodes [0, 3, 2, 1], is inverted or not convex: its Jacobian falls to -0.25',
  ],
  [withQuad({ nodes: [[0, 1, 3, 2]] }), 'is inverted'],
  [
    withQuad({ nodes: [[0, 1, 2, 99]] }),
    'elements[0].nodes[0]: there is no node 99; the nodes are numbered from 0 to 4',
  ],
  [withQuad({ nodes: [[0, 1, 2]] }), 'expected 4 nodes, found 3'],
  [withQuad({ nodes: [[0, 1, 2, 2]] }), 'names node 2 twice'],
  [withQuad({ nodes: [] }), 'elements: holds no element'],
  [withQuad({ E: 0 }), 'elements[0].E: E of the quad4 elements is 0; it must be more than 0'],
  [withQuad({ nu: 0.5 }), 'elements[0].nu: nu of the quad4 elements is 0.5'],
  [withQuad({ E: 'E' }), 'expected a number'],
  [withQuad({ group: 'all' }), 'has `nodes` and `group`'],
  [withQuad({ plasticity: { type: 'multilinear', curve: 'rolins-1998' } }), 'did you mean "rollins-1998"'],
  [
    withQuad({
      plasticity: {
        type: 'multilinear',
        curve: [
          [1e-3, 1],
          [1e-4, 0.5],
        ],
      },
    }),
    'the strains must rise',
  ],
  [
    withQuad({ plasticity: { type: 'drucker-prager', cohesion: 1, frictionAngle: 10, dilationAngle: 20 } }),
    'more than the friction angle',
  ],
  [
    { nodes: [...unitSquare, [1, 1]], ...plus({ type: 'truss', E: 1, A: 1, nodes: [[2, 4]] }) },
    'on nodes [2, 4], has a length of 0',
  ],
  [plus({ type: 'free-surface', gravity: 10, edges: [[2, 3]] }), 'is not that of a fluid element'],
  [plus({ type: 'contact', friction: 1, nodes: [[0, 1, 3, 2]] }), 'must coincide node for node'],
  [{ nodes: undefined }, 'needs `nodes` or `mesh`'],
  [{ supports: [{ nodes: [0] }] }, 'holds no direction'],
  [{ supports: [...sound.supports, { nodes: [1], displacement: { x: 2 } }] }, 'an earlier support holds it at 0'],
  [{ loads: [{ nodes: [4], fx: 1 }] }, 'loads[0]: node 4 at (5, 5) belongs to no element'],
  [{ loads: [{ nodes: [2], moment: 1 }] }, 'has no rotation'],
  [{ loads: [{ nodes: [], fx: 1 }] }, 'loads[0].nodes: is empty'],
  [
    {
      ...plus({ type: 'frame', E: 1, A: 1, I: 1, nodes: [[1, 2]] }),
      loads: [
        {
          members: [
            [1, 2],
            [2, 1],
          ],
          qx: 1,
        },
      ],
    },
    'names a member twice',
  ],
  [{ dynamics: { dt: 0.1, groundMotion: { record } } }, 'dynamics.groundMotion: acts on nothing'],
  [{ loads: [{ nodes: [2] }] }, 'has no size'],
  [{ loads: [{ nodes: [2], pressure: 1 }] }, 'loads[0].nodes: does not go with `pressure`'],
  [{ loads: [{ edges: [[0, 2]], pressure: 1 }] }, 'are not the corners of one side'],
  [{ loads: [{ members: [[0, 1]], q: 1 }] }, 'no frame element joins'],
  [{ loads: [{ gravity: 10 }] }, 'give the elements a `density`'],
  [{ ...withQuad({ density: 1 }), loads: [{ gravity: -10 }] }, 'as it acts downwards'],
  [{ loads: [{ nodes: [2], fx: 1, history: [[0, 1]] }] }, 'needs the model to have `dynamics`'],
  [{ outputs: { u: displacement(7, 'x') } }, 'outputs.u.node: there is no node 7'],
  [{ outputs: { r: { quantity: 'reaction', node: 2, direction: 'x' } } }, 'no support holds node 2 in x'],
  [{ outputs: { m: { quantity: 'member-force' } } }, 'the model has none'],
  [{ dynamics: { dt: 0.1 } }, 'dynamics.duration: is missing'],
  [{ dynamics: { dt: 1e-9, duration: 1 } }, 'the limit is 10,000,000'],
  [{ dynamics: { dt: 0.1, duration: 1, groundMotion: { scale: 2 } } }, 'groundMotion.record: is missing'],
  [{ dynamics: { dt: 0.1, duration: 1, damping: { ratio: 5 } } }, '0.05 is 5%'],
  [{ dynamics: { dt: 0.1, groundMotion: { record, wave: 'outcrop' } } }, 'the base is fixed'],
])('refuses %j', async (change, message) => {
  const error = await analyzeStructure({ ...sound, ...change }).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(InputError);
  expect(error.message).toMatch(message);
});

it('finds a mechanism that rounding hides in a long, inclined chain', async () => {
  const { nodes, members } = line(60, 37, 0.3);
  const chain = { nodes, elements: [{ type: 'frame', E: 2e11, A: 0.01, I: 1e-5, nodes: members }] };
  await expect(analyzeStructure({ ...chain, supports: [{ nodes: [0], fix: ['x', 'y'] }] })).rejects.toThrow(
    'mechanism',
  );
});

it('refuses a model that memory cannot hold, before building it', async () => {
  const model = {
    mesh: rectangle(1, 1, [500, 500]),
    elements: [{ ...quad, nodes: undefined, group: 'all' }],
    modes: 200,
  };
  await expect(analyzeStructure(model)).rejects.toThrow(/too large: its 502,002 unknowns need about [\d.]+ GiB/);
});

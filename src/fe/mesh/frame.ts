// A regular plane frame, one bay of which may be a shear wall.
import type * as v from 'valibot';
import { InputError } from '../../base/errors.js';
import { bindPoint, type MeshContext } from './dimensions.js';
import { checkNodeCount, Groups, type Layout, notPositive } from './mesh.js';
import type { frameSchema } from './schema.js';

type Frame = v.InferOutput<typeof frameSchema>;

/** Nodes are known by where they lie in bays and storeys: (1.5, 2) is halfway across bay 1, at level 2. */
class FrameNodes {
  readonly positions: [bays: number, storeys: number][] = [];
  private readonly known = new Map<string, number>();

  at(bays: number, storeys: number): number {
    const key = `${bays} ${storeys}`;
    const node = this.known.get(key) ?? this.positions.push([bays, storeys]) - 1;
    this.known.set(key, node);
    return node;
  }
}

function addMembers({ bays, storeys, divisions, wall }: Frame, nodes: FrameNodes, groups: Groups): void {
  const addMember = (names: string[], parts: number, nodeAt: (fraction: number) => number): void => {
    for (let k = 0; k < parts; k++) {
      for (const name of names) groups.addElement(name, 'line', [nodeAt(k / parts), nodeAt((k + 1) / parts)]);
    }
  };
  for (let storey = 0; storey < storeys.length; storey++) {
    for (let line = 0; line <= bays.length; line++) {
      if (wall && (line === wall.bay || line === wall.bay + 1)) continue;
      const names = ['columns', `columns-${storey}`, `column-line-${line}`];
      addMember(names, divisions, (fraction) => nodes.at(line, storey + fraction));
    }
    // Beams run on through the wall, whose own nodes have no rotation to hold their ends.
    for (let bay = 0; bay < bays.length; bay++) {
      const parts = bay === wall?.bay ? wall.divisions[0] : divisions;
      addMember(['beams', `beams-${storey}`], parts, (fraction) => nodes.at(bay + fraction, storey + 1));
    }
  }
}

function addWall(
  { bay, divisions }: NonNullable<Frame['wall']>,
  storeys: number,
  nodes: FrameNodes,
  groups: Groups,
): void {
  const [across, up] = divisions;
  for (let storey = 0; storey < storeys; storey++) {
    const at = (i: number, j: number): number => nodes.at(bay + i / across, storey + j / up);
    for (let j = 0; j < up; j++) {
      for (let i = 0; i < across; i++) {
        const cell = [at(i, j), at(i + 1, j), at(i + 1, j + 1), at(i, j + 1)];
        for (const name of ['wall', `wall-${storey}`]) groups.addElement(name, 'quad4', cell);
      }
    }
  }
}

/** The coordinate at each position along a row of spans. */
function ruler(start: number, spans: number[]): (position: number) => number {
  const ends = [start];
  for (const [k, span] of spans.entries()) ends.push(ends[k] + span);
  return (position) => ends[Math.floor(position)] + (position % 1) * (spans[Math.floor(position)] ?? 0);
}

export function meshFrame(spec: Frame, context: MeshContext): Layout {
  const { wall } = spec;
  const [bayCount, storeyCount] = [spec.bays.length, spec.storeys.length];
  if (wall && wall.bay >= bayCount) {
    throw new InputError(context.place('wall', 'bay'), `expected a bay from 0 to ${bayCount - 1}, found ${wall.bay}`);
  }
  const wallNodes = wall ? (wall.divisions[0] + 1) * wall.divisions[1] : 0;
  checkNodeCount(storeyCount * ((2 * bayCount + 1) * spec.divisions + wallNodes), context.place());

  const [nodes, groups] = [new FrameNodes(), new Groups()];
  for (let level = 0; level <= storeyCount; level++) {
    for (let line = 0; line <= bayCount; line++) {
      const joint = [nodes.at(line, level)];
      groups.addNodes(`joint-${line}-${level}`, joint);
      groups.addNodes(`level-${level}`, joint);
      if (level === storeyCount) groups.addNodes('roof', joint);
      if (level > 0 && line === 0) groups.addNodes('left', joint);
      if (level > 0 && line === bayCount) groups.addNodes('right', joint);
    }
  }
  addMembers(spec, nodes, groups);
  if (wall) addWall(wall, storeyCount, nodes, groups);
  groups.addNodes(
    'base',
    [...nodes.positions.keys()].filter((node) => nodes.positions[node][1] === 0),
  );

  const bays = spec.bays.map((width, k) => context.parameter(width, 'bays', k));
  const storeys = spec.storeys.map((height, k) => context.parameter(height, 'storeys', k));
  const origin = bindPoint(context, spec.origin, 'origin');
  return {
    nodeCount: nodes.positions.length,
    groups,
    place(dimension, coordinates) {
      const [widths, heights] = [bays.map(dimension), storeys.map(dimension)];
      const [x, y] = origin(dimension);
      const [xAt, yAt] = [ruler(x, widths), ruler(y, heights)];
      for (const [node, [across, up]] of nodes.positions.entries()) {
        coordinates[2 * node] = xAt(across);
        coordinates[2 * node + 1] = yAt(up);
      }
      return notPositive({ "a bay's width": Math.min(...widths), "a storey's height": Math.min(...heights) });
    },
  };
}

// Areas of meshes, by Green's theorem along straight and parabolic edges.

function sweep(nodes, [from, to, middle]) {
  const cross = (a, b) => nodes[a][0] * nodes[b][1] - nodes[a][1] * nodes[b][0];
  if (middle === undefined) return cross(from, to) / 2;
  return (4 * cross(from, middle) + 4 * cross(middle, to) - cross(from, to)) / 6;
}

const sum = (values) => values.reduce((total, value) => total + value, 0);

const sidesOf = (element) =>
  element.length === 4
    ? element.map((node, k) => [node, element[(k + 1) % 4]])
    : [0, 1, 2].map((k) => [element[k], element[(k + 1) % 3], element[k + 3]]);

export const areasOf = ({ nodes, elementGroups }, group = 'all') =>
  elementGroups[group].nodes.map((element) => sum(sidesOf(element).map((side) => sweep(nodes, side))));

export const areaOf = (mesh, group = 'all') => sum(areasOf(mesh, group));

export const enclosedArea = ({ nodes, edgeGroups }, names) =>
  sum(names.flatMap((name) => edgeGroups[name]).map((edge) => sweep(nodes, edge)));

/** How many sides no neighbour shares, middle node and all. */
export function openSides({ elementGroups }, group = 'all') {
  const sides = elementGroups[group].nodes.flatMap(sidesOf);
  const known = new Set(sides.map(String));
  return sides.filter(([from, to, ...middle]) => !known.has(String([to, from, ...middle]))).length;
}

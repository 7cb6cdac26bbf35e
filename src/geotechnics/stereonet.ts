// Directions in space, and their equal-area projection on the lower hemisphere.

/** East, north, up. */
export type Vector = readonly [number, number, number];
/** East and north, within the unit circle. */
export type NetPoint = [x: number, y: number];

export interface Orientation {
  dipDirection: number;
  dip: number;
}

export const RADIAN = Math.PI / 180;
const CURVE_SEGMENTS = 60;

export const dot = (a: Vector, b: Vector): number => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];

export function upwardNormal({ dipDirection, dip }: Orientation): Vector {
  const sine = Math.sin(dip * RADIAN);
  return [sine * Math.sin(dipDirection * RADIAN), sine * Math.cos(dipDirection * RADIAN), Math.cos(dip * RADIAN)];
}

/** The trend and plunge of the line that two planes share, given their normals; undefined if they are parallel. */
export function intersection(a: Vector, b: Vector): { trend: number; plunge: number } | undefined {
  const [east, north, up] = [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];
  const level = Math.sqrt(east * east + north * north);
  if (level + Math.abs(up) < 1e-9) return undefined;
  const down = up > 0 ? -1 : 1;
  const trend = (Math.atan2(down * east, down * north) / RADIAN + 360) % 360;
  return { trend, plunge: Math.atan2(Math.abs(up), level) / RADIAN };
}

/** How steeply a plane falls towards `trend`; negative where it rises. */
export function apparentDip({ dipDirection, dip }: Orientation, trend: number): number {
  const along = Math.cos((trend - dipDirection) * RADIAN);
  return Math.atan2(Math.sin(dip * RADIAN) * along, Math.cos(dip * RADIAN)) / RADIAN;
}

export function project(trend: number, plunge: number): NetPoint {
  const radius = Math.SQRT2 * Math.sin(((90 - plunge) * RADIAN) / 2);
  const rounded = (value: number): number => Math.round(1e5 * radius * value) / 1e5 + 0;
  return [rounded(Math.sin(trend * RADIAN)), rounded(Math.cos(trend * RADIAN))];
}

export const pole = ({ dipDirection, dip }: Orientation): NetPoint => project(dipDirection + 180, 90 - dip);

const curve = (pointAt: (share: number) => NetPoint): NetPoint[] =>
  Array.from({ length: CURVE_SEGMENTS + 1 }, (_, i) => pointAt(i / CURVE_SEGMENTS));

/** The line of a plane at a share of the way from one end of its strike to the other. */
function lineIn({ dipDirection, dip }: Orientation, share: number): [trend: number, plunge: number] {
  const [along, across] = [Math.cos(Math.PI * share), Math.sin(Math.PI * share)];
  const trend = dipDirection - Math.atan2(along, across * Math.cos(dip * RADIAN)) / RADIAN;
  return [trend, Math.asin(across * Math.sin(dip * RADIAN)) / RADIAN];
}

export const greatCircle = (plane: Orientation): NetPoint[] => curve((share) => project(...lineIn(plane, share)));

/** The lines of one plunge. */
export const smallCircle = (plunge: number): NetPoint[] => curve((share) => project(360 * share, plunge));

/** Planes whose poles lie inside it dip out of the face. */
export function daylightEnvelope(face: Orientation): NetPoint[] {
  return curve((share) => {
    const [dipDirection, dip] = lineIn(face, share);
    return pole({ dipDirection, dip });
  });
}

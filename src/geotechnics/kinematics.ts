// Which failures the joints of a rock face allow, by orientation and friction alone: planar sliding, wedge sliding
// (Markland's test) and flexural toppling (Goodman and Bray).
import * as v from 'valibot';
import { InputError, type Warning } from '../base/errors.js';
import { about, between, fields } from '../base/schema.js';
import { validate } from '../base/validate.js';
import { type Run, type RunOptions, runOptionFields, withRun } from '../engine/run.js';
import { checkRowsLineUp, findColumn, placeOfCell, readColumn, readTable, tableOptionFields } from '../input/table.js';
import type { StudyKind } from '../model/catalog.js';
import { frictionDegrees } from './quantities.js';
import * as net from './stereonet.js';

const MOST_PLANES = 2000;
const MOST_WEDGES_LISTED = 1000;
/** Past this many, a stereonet shows planes by their poles alone. */
const MOST_GREAT_CIRCLES = 12;
/** In degrees, so that rounding does not make a plane parallel to the face daylight. */
const SLACK = 1e-9;

const orientation = { dipDirection: about('Degrees clockwise from north.', between(0, 360)), dip: between(0, 90) };
const planeList = v.array(fields({ name: v.optional(v.string()), ...orientation }));
const column = v.union([v.string(), v.pipe(v.number(), v.integer(), v.minValue(0))]);

const entries = {
  face: fields(orientation),
  planes: about(
    'The joints and beds: a list, or a CSV file.',
    v.union([v.pipe(planeList, v.minLength(1), v.maxLength(MOST_PLANES)), v.string()]),
  ),
  frictionAngle: about('Of the planes, in degrees.', frictionDegrees),
  lateralLimit: v.optional(about('How far from square to the face a plane may slide or topple.', between(0, 90)), 20),
  dipDirectionColumn: v.optional(column),
  dipColumn: v.optional(column),
  ...tableOptionFields,
};
const inputSchema = fields(entries);
const studySchema = fields({ kind: v.literal('kinematics'), ...entries });

export type KinematicsInput = v.InferInput<typeof inputSchema>;
type Study = v.InferOutput<typeof inputSchema>;
type Plane = net.Orientation & { name?: string };

export interface Wedge {
  /** Indices in `planes`. */
  planes: [number, number];
  /** Of the line of intersection. */
  trend: number;
  plunge: number;
  /** One plane, if the wedge lifts off the other. */
  slidesOn: number[];
  /** Dry, from friction alone. */
  safetyFactor: number;
  point: net.NetPoint;
}

export interface KinematicsResult {
  kind: 'kinematics';
  /** The failures that are possible. */
  modes: ('planar' | 'wedge' | 'toppling')[];
  face: net.Orientation;
  frictionAngle: number;
  lateralLimit: number;
  planes: (Plane & { planar: boolean; toppling: boolean; pole: net.NetPoint })[];
  /** The pairs of planes that intersect, and those of them that can slide. */
  intersectionCount: number;
  wedgeCount: number;
  /** The least safe first; at most 1000. */
  wedges: Wedge[];
  /** Curves on a lower-hemisphere equal-area net of radius 1, with x east and y north. */
  stereonet: {
    face: net.NetPoint[];
    /** One per plane, or none if there are more than 12. */
    planes: net.NetPoint[][];
    /** Lines inside it plunge more steeply than the friction angle. */
    frictionCircle: net.NetPoint[];
    /** Planes whose poles are outside it dip more steeply than the friction angle. */
    poleFrictionCircle: net.NetPoint[];
    daylightEnvelope: net.NetPoint[];
  };
  warnings: Warning[];
}

async function readPlanes(study: Study, run: Run): Promise<Plane[]> {
  if (typeof study.planes !== 'string') return study.planes;
  const table = readTable(await run.files.read(study.planes), study.planes, study);
  checkRowsLineUp(table);
  const named = (pattern: RegExp, otherwise: string) => table.names.find((name) => pattern.test(name)) ?? otherwise;
  const columns = [
    findColumn(table, study.dipDirectionColumn ?? named(/^dip[ _-]?dir/i, 'dipDirection')),
    findColumn(table, study.dipColumn ?? 'dip'),
  ];
  const [directions, dips] = columns.map((index, which) =>
    readColumn(table, index).map((angle, row) =>
      angle === null ? null : validate(between(0, which ? 90 : 360), angle, placeOfCell(table, table.rows[row], index)),
    ),
  );
  const nameColumn = table.names.findIndex((name) => /^name$/i.test(name));
  const planes = directions.flatMap((dipDirection, row) => {
    const [dip, name] = [dips[row], table.rows[row].cells[nameColumn]];
    return dipDirection === null || dip === null ? [] : [{ ...(name && { name }), dipDirection, dip }];
  });
  const missing = dips.length - planes.length;
  if (missing > 0)
    run.warn('missing-values', `${table.place}: left out ${missing} of ${dips.length} rows, for a missing angle.`);
  if (planes.length > 0 && planes.length <= MOST_PLANES) return planes;
  throw new InputError(table.place, `expected 1 to ${MOST_PLANES} planes, found ${planes.length}`);
}

const angleBetween = (a: number, b: number): number => Math.abs(((a - b + 540) % 360) - 180);

function canSlide({ face, frictionAngle }: Study, trend: number, plunge: number): boolean {
  return plunge > frictionAngle + SLACK && plunge < net.apparentDip(face, trend) - SLACK;
}

function canTopple({ face, frictionAngle, lateralLimit }: Study, { dipDirection, dip }: Plane): boolean {
  const askew = angleBetween(dipDirection + 180, face.dipDirection);
  // A vertical plane dips both ways.
  const isSquare = (dip === 90 ? Math.min(askew, 180 - askew) : askew) <= lateralLimit + SLACK;
  return isSquare && 90 - dip + frictionAngle < face.dip - SLACK;
}

function findWedges(
  study: Study,
  planes: Plane[],
): Pick<KinematicsResult, 'intersectionCount' | 'wedgeCount' | 'wedges'> {
  const normals = planes.map(net.upwardNormal);
  const friction = Math.tan(study.frictionAngle * net.RADIAN);
  const leastSafe = (list: Wedge[]) =>
    list.sort((a, b) => a.safetyFactor - b.safetyFactor).slice(0, MOST_WEDGES_LISTED);
  let wedges: Wedge[] = [];
  let [intersectionCount, wedgeCount] = [0, 0];
  for (let i = 0; i < planes.length; i++) {
    for (let j = i + 1; j < planes.length; j++) {
      const line = net.intersection(normals[i], normals[j]);
      if (line) intersectionCount++;
      if (!line || !canSlide(study, line.trend, line.plunge)) continue;
      wedgeCount++;
      // The normal forces that carry a unit weight.
      const cosine = net.dot(normals[i], normals[j]);
      const [first, second] = [normals[i][2] - cosine * normals[j][2], normals[j][2] - cosine * normals[i][2]];
      const slidesOn = first < 0 ? [j] : second < 0 ? [i] : [i, j];
      const safetyFactor =
        slidesOn.length === 2
          ? (friction * (normals[i][2] + normals[j][2])) / ((1 + cosine) * Math.sin(line.plunge * net.RADIAN))
          : friction / Math.tan(planes[slidesOn[0]].dip * net.RADIAN);
      wedges.push({ planes: [i, j], ...line, slidesOn, safetyFactor, point: net.project(line.trend, line.plunge) });
    }
    if (wedges.length > 10 * MOST_WEDGES_LISTED) wedges = leastSafe(wedges);
  }
  return { intersectionCount, wedgeCount, wedges: leastSafe(wedges) };
}

function analyse(study: Study, given: Plane[], run: Run): KinematicsResult {
  const { face, frictionAngle, lateralLimit } = study;
  const planes = given.map((plane) => ({
    ...plane,
    planar:
      angleBetween(plane.dipDirection, face.dipDirection) <= lateralLimit + SLACK &&
      canSlide(study, plane.dipDirection, plane.dip),
    toppling: canTopple(study, plane),
    pole: net.pole(plane),
  }));
  const found = findWedges(study, given);
  const isPossible = (mode: KinematicsResult['modes'][number]): boolean =>
    mode === 'wedge' ? found.wedgeCount > 0 : planes.some((plane) => plane[mode]);
  return {
    kind: 'kinematics',
    modes: (['planar', 'wedge', 'toppling'] as const).filter(isPossible),
    face,
    frictionAngle,
    lateralLimit,
    planes,
    ...found,
    stereonet: {
      face: net.greatCircle(face),
      planes: given.length <= MOST_GREAT_CIRCLES ? given.map(net.greatCircle) : [],
      frictionCircle: net.smallCircle(frictionAngle),
      poleFrictionCircle: net.smallCircle(90 - frictionAngle),
      daylightEnvelope: net.daylightEnvelope(face),
    },
    warnings: run.warnings,
  };
}

export const kinematicsKind: StudyKind<typeof studySchema, KinematicsResult> = {
  kind: 'kinematics',
  schema: studySchema,
  async prepare(study, run) {
    const planes = await readPlanes(study, run);
    return async () => analyse(study, planes, run);
  },
};

/** Checks a rock face for planar sliding, wedge sliding and toppling. */
export async function kinematics(input: KinematicsInput, options: RunOptions = {}): Promise<KinematicsResult> {
  const study = validate(inputSchema, input);
  return withRun(validate(fields(runOptionFields), options, 'options'), async (run) =>
    analyse(study, await readPlanes(study, run), run),
  );
}

import { contour } from '@observablehq/plot';
import { formatPoint } from '../../base/format.js';
import { drawChart } from './chart.js';
import {
  BLUE,
  box,
  dots,
  extent,
  GREY,
  INK,
  line,
  notes,
  PALE_RED,
  type Point,
  RED,
  rule,
  shape,
  zip,
} from './layers.js';

/** g over one or two variables, with any others held at the design point. */
export interface LimitStateSection {
  names: string[];
  /** How many variables are held. */
  held: number;
  /** The grid's values along each axis, as standard normal ones. */
  steps: number[];
  /** The first variable runs fastest. NaN where g has no value. */
  g: Float64Array;
  otherDesignPoints: Point[];
  designPoint?: {
    standard: number[];
    physical: Record<string, number>;
    /** The points of the section that are as likely as it. */
    equallyLikely: Point[];
    /** True if the result had none, and a search was made for the plot. */
    searched: boolean;
  };
}

const DESIGN_POINT = { color: INK, fill: INK, symbol: 'diamond', radius: 4.5 } as const;
const FAILURE = { color: RED, fill: PALE_RED, width: 2 };

const othersLayer = (points: Point[]) => dots(points, { ...DESIGN_POINT, fill: '#fff' }, 'Other design points');

const axisLabel = (name: string): string => `${name}, as a standard normal value`;

function pointLabel({ physical, searched }: NonNullable<LimitStateSection['designPoint']>): string {
  const rounded = Object.entries(physical).map(([name, value]) => [name, Number(value.toPrecision(4))]);
  return `${searched ? 'A design point (by FORM, for this plot)' : 'Design point'}: ${formatPoint(Object.fromEntries(rounded))}`;
}

function drawProfile({ names, steps, g, designPoint, otherDesignPoints }: LimitStateSection): string {
  return drawChart({
    title: 'The limit state',
    x: { label: axisLabel(names[0]) },
    y: { label: 'g' },
    layers: [
      rule('y', 0, { color: RED, dash: '6 4' }, 'Failure at or below g = 0'),
      line(zip(steps, [...g]), { color: BLUE }, 'g'),
      othersLayer(otherDesignPoints),
      designPoint && dots([[designPoint.standard[0], 0]], DESIGN_POINT, pointLabel(designPoint)),
    ],
  });
}

export function drawLimitState(section: LimitStateSection): string {
  const { names, held, steps, g, designPoint } = section;
  if (names.length === 1) return drawProfile(section);
  const domain = extent(steps);
  // Plot takes each value for the middle of a cell.
  const [from, to] = [domain[0] - (steps[1] - steps[0]) / 2, domain[1] + (steps[1] - steps[0]) / 2];
  const region = (values: Float64Array, look: typeof FAILURE, label: string) =>
    values.some((value) => value >= 0) && {
      ...shape(box(from, from, to, to), look, label),
      marks: contour(values, {
        ...{ width: steps.length, height: steps.length, x1: from, y1: from, x2: to, y2: to },
        ...{ thresholds: [0], fill: look.fill, stroke: look.color, strokeWidth: look.width, clip: true },
        value: (value: number) => value,
      }),
    };
  const faint = { color: GREY, width: 0.6 };
  return drawChart({
    title:
      held > 0
        ? `The limit state, with the other ${held === 1 ? 'variable' : held} at the design point`
        : 'The limit state',
    x: { label: axisLabel(names[0]), domain },
    y: { label: axisLabel(names[1]), domain },
    toScale: true,
    height: 340,
    layers: [
      region(
        g.map((value) => (Number.isFinite(value) ? -value : value < 0 ? 1 : -1)),
        FAILURE,
        'Failure, g ≤ 0',
      ),
      region(
        g.map((value) => (Number.isNaN(value) ? 1 : -1)),
        { color: 'none', fill: '#e8eaed', width: 0 },
        'g has no value',
      ),
      !g.some((value) => value <= 0) && notes([[[0, domain[1] / 2], 'No failure in this range']]),
      rule('x', 0, faint),
      rule('y', 0, faint),
      designPoint &&
        line(designPoint.equallyLikely, { color: BLUE, dash: '6 4', width: 1.4 }, 'As likely as the design point'),
      dots([[0, 0]], { color: BLUE, radius: 4 }, 'Medians'),
      othersLayer(section.otherDesignPoints),
      designPoint && dots([[designPoint.standard[0], designPoint.standard[1]]], DESIGN_POINT, pointLabel(designPoint)),
    ],
  });
}

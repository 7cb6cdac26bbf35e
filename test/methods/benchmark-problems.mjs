// Problems from the TNO black-box reliability challenge (RP) and the literature. Each pf is exact, or was sampled
// independently to a c.o.v. under 0.4%.
import { many, problem, total } from './problems.mjs';

const law = (type, mean, sd) => ({ type, mean, sd });

export const benchmarkProblems = [
  problem(
    'RP8',
    {
      x1: law('lognormal', 120, 12),
      x2: law('lognormal', 120, 12),
      x3: law('lognormal', 120, 12),
      x4: law('lognormal', 120, 12),
      x5: law('lognormal', 50, 10),
      x6: law('lognormal', 40, 8),
    },
    'x1 + 2*x2 + 2*x3 + x4 - 5*x5 - 5*x6',
    0.0007884,
  ),
  problem('RP22', many(2), '2.5 - (x1 + x2)/sqrt(2) + 0.1*(x1 - x2)^2', 0.0042073),
  problem('RP25', many(2), 'max(x1^2 - 8*x2 + 16, -16*x1 + x2 + 32)', 4.1486e-5),
  problem('RP31', many(2), '2 - x2 + 256*x1^4', 0.0032267),
  problem('RP33', many(3), 'min(-x1 - x2 - x3 + 3*sqrt(3), -x3 + 3)', 0.0025756),
  problem(
    'RP53',
    { x1: law('normal', 1.5, 1), x2: law('normal', 2.5, 1) },
    'sin(5*x1/2) + 2 - (x1^2 + 4)*(x2 - 1)/20',
    0.03132,
  ),
  problem('RP54', many(20, { type: 'exponential', rate: 1 }), `${total(20)} - 8.951`, 0.0009906),
  problem(
    'RP55',
    many(2, { type: 'uniform', min: -1, max: 1 }),
    'd = x1 - x2; min(0.2 + 0.6*d^4 - d/sqrt(2), 0.2 + 0.6*d^4 + d/sqrt(2), d + 5/sqrt(2) - 2.2, -d + 5/sqrt(2) - 2.2)',
    0.56001,
  ),
  problem('RP63', many(100), `0.1*${total(99, (_, i) => `x${i + 2}^2`)} - 4.5 - x1`, 0.00037694),
  problem('RP75', many(2), '3 - x1*x2', 0.0098193),
  problem('RP89', many(2), 'min(-x1^2 - x2 + 8, -x1/5 - x2 + 6)', 0.0054713),
  problem('RP107', many(10), `5*sqrt(10) - ${total(10)}`, 2.8665e-7),
  problem(
    'RP110',
    many(2),
    'g1 = if(x1 <= 3.5, 0.85 - 0.1*x1, 4 - x1); g2 = if(x2 <= 2, 2.3 - x2, 0.5 - 0.1*x2); min(g1, g2)',
    3.1958e-5,
  ),
  problem('R-S', { R: law('normal', 4, 1), S: law('normal', 2, 1) }, 'R - S', 0.07865),
  problem(
    'axial-stressed-beam',
    { R: law('lognormal', 300, 30), F: law('normal', 75000, 5000) },
    'R - F/(100*pi)',
    0.029198,
  ),
  problem(
    'four-branch-k6',
    many(2),
    'd = x1 - x2; s = (x1 + x2)/sqrt(2); min(3 + 0.1*d^2 - s, 3 + 0.1*d^2 + s, d + 6/sqrt(2), -d + 6/sqrt(2))',
    0.0044573,
  ),
  problem(
    'nonlinear-oscillator',
    {
      m: law('normal', 1, 0.05),
      c1: law('normal', 1, 0.1),
      c2: law('normal', 0.1, 0.01),
      r: law('normal', 0.5, 0.05),
      F1: law('normal', 1, 0.2),
      t1: law('normal', 1, 0.2),
    },
    'w = sqrt((c1 + c2)/m); 3*r - abs(2*F1/(m*w^2)*sin(w*t1/2))',
    0.02858,
  ),
  problem(
    'truss-23-bar',
    {
      E1: law('lognormal', 210000000000.0, 21000000000.0),
      E2: law('lognormal', 210000000000.0, 21000000000.0),
      A1: law('lognormal', 0.002, 0.0002),
      A2: law('lognormal', 0.001, 0.0001),
      P1: law('gumbel', 50000.0, 7500.0),
      P2: law('gumbel', 50000.0, 7500.0),
      P3: law('gumbel', 50000.0, 7500.0),
      P4: law('gumbel', 50000.0, 7500.0),
      P5: law('gumbel', 50000.0, 7500.0),
      P6: law('gumbel', 50000.0, 7500.0),
    },
    'chords = (36*(P1 + P6) + 100*(P2 + P5) + 140*(P3 + P4))/(E1*A1); web = sqrt(2)*(2*(P1 + P6) + 6*(P2 + P5) + 10*(P3 + P4))/(E2*A2); 0.12 - chords - web',
    0.001514,
  ),
  problem(
    'short-column-der-kiureghian',
    {
      M1: law('normal', 250, 75),
      M2: law('normal', 125, 37.5),
      P: law('gumbel', 2500, 500),
      Y: law('weibull', 40000, 4000),
    },
    '1 - M1/(0.030*Y) - M2/(0.015*Y) - (P/(0.190*Y))^2',
    0.009286,
    {
      correlation: [
        ['M1', 'M2', 0.5],
        ['M1', 'P', 0.3],
        ['M2', 'P', 0.3],
      ],
    },
  ),
  problem(
    'short-column-kuschel-rackwitz',
    { P: law('normal', 500, 100), M: law('normal', 2000, 400), Y: law('lognormal', 5, 0.5) },
    'b = 8.668; h = 25; 1 - 4*M/(b*h^2*Y) - (P/(b*h*Y))^2',
    0.005979,
    { correlation: [['P', 'M', 0.5]] },
  ),
  problem(
    'lognormal-R-S-negative-correlation',
    { R: law('lognormal', 100, 40), S: law('lognormal', 15, 12) },
    'R - S',
    0.018819,
    { correlation: [['R', 'S', -0.5]] },
  ),
];

// The four spillways of Yenigün (2000): with normal floods as in the paper, and with skewed floods. m and s.
import { form, fosm, normal, spillway, spillwayRisk } from 'gzero';

const DAMS = [
  {
    name: 'Hancağız',
    flood: [57.744, 51.5614, 1.79631, 25],
    designFlow: 1528,
    width: 22.5,
    head: 10.5,
    gates: 3,
    paper: [0, 0],
  },
  {
    name: 'Hacıhıdır',
    flood: [25.8215, 16.6245, 1.53591, 27],
    designFlow: 621,
    width: 13.65,
    head: 10,
    gates: 3,
    paper: [0, 0],
  },
  {
    name: 'Çamgazi',
    flood: [40.2, 48.6032, 2.89647, 3],
    designFlow: 135,
    width: 7,
    head: 5.42,
    gates: 2,
    paper: [0.0233, 0.025],
  },
  {
    name: 'Kayacık',
    flood: [17.6769, 18.1645, 1.64195, 13],
    designFlow: 612,
    width: 17.6,
    head: 6.7,
    gates: 4,
    paper: [0, 0],
  },
];
// The paper gives no figure for this.
const GATE_FAILURE_PROBABILITY = 0.02;

const print = (label, ...cells) =>
  console.log(`  ${label.padEnd(12)}${cells.map((cell) => cell.padEnd(22)).join('')}`.trimEnd());
const risk = (value) => (value >= 0.001 ? value.toPrecision(3) : value.toExponential(1).replace('0.0e+0', '0'));

for (const {
  name,
  flood: [mean, sd, skew, years],
  designFlow,
  width,
  head,
  gates,
  paper,
} of DAMS) {
  // The paper states no capacity model, so the coefficient is the one that passes the design flow.
  const weir = { coefficient: designFlow / (width * head ** 1.5), width, head, gates };
  const problem = { variables: { flood: normal({ mean, sd }) }, model: spillway(weir), limitState: 'capacity - flood' };
  console.log(`\n${name}: ${designFlow} m³/s against ${years} years of floods`);
  print('normal', 'β', 'annual risk', 'paper');
  for (const [index, [label, method]] of Object.entries({ MFOSM: fosm, AFOSM: form }).entries()) {
    const { beta, pf } = await method(problem);
    print(label, beta.toFixed(4), risk(pf), String(paper[index]));
  }

  const { risks, warnings } = await spillwayRisk({
    spillway: { ...weir, gateFailureProbability: GATE_FAILURE_PROBABILITY },
    flood: { mean, sd, skew, years },
    designLife: 100,
  });
  print('floods', 'annual risk', '95% interval', 'in 100 years', 'annual, gates failing');
  for (const { family, annualRisk, annualInterval, lifeRisk, withGateFailures } of risks) {
    print(
      family,
      risk(annualRisk),
      annualInterval.map(risk).join(' to '),
      risk(lifeRisk),
      risk(withGateFailures.annualRisk),
    );
  }
  for (const { message } of warnings) console.log(`  ${message}`);
}

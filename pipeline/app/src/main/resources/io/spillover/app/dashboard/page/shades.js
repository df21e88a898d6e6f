// Sorts values into a few classes of colour, with round numbers between them.
import d3 from './d3.js';
import { mark, percent } from './format.js';

const RISING = ['rise-1', 'rise-2', 'rise-3', 'rise-4', 'rise-5', 'rise-6'];
const GAINS = ['rise-2', 'rise-3', 'rise-5'];
const LOSSES = ['fall-1', 'fall-2', 'fall-3'];

const CHANCES = [0.01, 0.05, 0.1, 0.25, 0.5, 0.9];
const chanceShade = d3.scaleThreshold(CHANCES, ['zero', ...RISING]).unknown('none');

/** The same for every period, as probabilities allow. */
export const PROBABILITY_SCALE = {
  shade: chanceShade,
  legend: [{ shade: 'zero', label: `< ${percent(CHANCES[0])}` }, ...CHANCES.map((cut) => ({ shade: chanceShade(cut), label: `≥ ${percent(cut)}` }))],
};

function tidy(value) {
  return Number(value.toPrecision(12));
}

/** The highest `most` rungs up to `top` of a ladder such as 1, 3, 10, 30. */
function ladder(top, most, rungs) {
  const power = Math.floor(Math.log10(top));
  return Array.from({ length: most + 1 }, (_, index) => power - most + index)
    .flatMap((exponent) => rungs.map((rung) => tidy(rung * 10 ** exponent)))
    .filter((cut) => cut <= top)
    .slice(-most);
}

/** Returns `shade(value)` and a legend. `signed` asks for colours by sign even if all are gains. */
export function classify(values, signed = false) {
  const sorted = Float64Array.from(values.filter((value) => value != null)).sort();
  if (!sorted.length) return { shade: () => 'none', legend: [] };
  const [low, high] = [sorted[0], sorted.at(-1)];
  let scale;
  if (low === 0 && high === 0) scale = { shade: () => 'zero', legend: [{ shade: 'zero', label: '0' }] };
  else if (low < 0 || signed) scale = diverging(low, high, signed);
  else scale = rising(sorted);
  return { legend: scale.legend, shade: (value) => (value == null ? 'none' : scale.shade(value)) };
}

function rising(sorted) {
  const positive = sorted.filter((value) => value > 0);
  const [low, high] = [positive[0], positive.at(-1)];
  const integers = positive.every(Number.isInteger);
  // Counts and flows are so skewed that even steps would leave all but a few units in one class.
  const median = positive[positive.length >> 1];
  const skewed = median < high / 10;
  // Expected counts are never quite 0, so their lowest class takes the place of zero.
  const shades = skewed && !integers ? ['zero', ...RISING] : RISING;
  const steps = shades.length - 1;
  // Even steps stop short of the top few, which would stretch them.
  const even = d3.ticks(low, positive[Math.floor(positive.length * 0.95)], steps).filter((cut) => cut > low * (1 + 1e-9)).slice(0, steps);
  const cuts = (skewed || !even.length ? ladder(high, steps, high > median * 50 ? [1, 3] : [1, 2, 5]) : even)
    .filter((cut) => cut > Math.max(low, skewed && !integers ? median / 2 : 0) && (!integers || Number.isInteger(cut)))
    .slice(-steps);
  const shadeAt = (step) => shades[cuts.length ? Math.round((step * steps) / cuts.length) : 3];
  const bounds = [low, ...cuts];
  const classOf = d3.scaleThreshold(cuts, bounds.map((_, step) => shadeAt(step)));
  const label = (from, step) => {
    if (step === cuts.length) return from === high ? mark(from) : `${mark(from)}+`;
    if (!integers) return step === 0 ? `< ${mark(cuts[0])}` : `${mark(from)}–${mark(cuts[step])}`;
    return cuts[step] - 1 === from ? mark(from) : `${mark(from)}–${mark(cuts[step] - 1)}`;
  };
  return {
    shade: (value) => (value === 0 ? 'zero' : classOf(value)),
    legend: [
      ...(sorted[0] === 0 && shadeAt(0) !== 'zero' ? [{ shade: 'zero', label: '0' }] : []),
      ...bounds.map((from, step) => ({ shade: shadeAt(step), label: label(from, step) })),
    ],
  };
}

/** Effects fall off fast with distance, so theirs are classes of tenfold steps. */
function diverging(low, high, tenfold) {
  const cuts = ladder(Math.max(-low, high), 3, tenfold ? [1] : [1, 3]);
  const [loss, gain] = [LOSSES, GAINS].map((shades) => d3.scaleThreshold(cuts, ['zero', ...shades]));
  const side = (shades, sign, reach) =>
    cuts.filter((cut) => cut <= reach).map((cut, step) => ({ shade: shades[step], label: `${sign < 0 ? '≤' : '≥'} ${mark(sign * cut)}` }));
  return {
    shade: (value) => (value < 0 ? loss(-value) : gain(value)),
    legend: [...side(LOSSES, -1, -low).reverse(), { shade: 'zero', label: 'near 0' }, ...side(GAINS, 1, high)],
  };
}

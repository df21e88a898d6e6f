// Values over periods as lines, with bands. A line never bridges a period that it lacks.
import d3 from './d3.js';
import { h } from './dom.js';
import { interval, number } from './format.js';
import { periodChart } from './period-chart.js';

const hasValue = (point) => point?.value != null;
const hasBand = (point) => point?.lower != null && point.upper != null;

function extent(lines, withZero) {
  const points = lines.flatMap((line) => line.points);
  const ends = d3.sort(points.flatMap(({ lower, upper }) => [lower, upper]).filter((value) => value != null));
  // A few fits with huge intervals would flatten all the others, so such bands run off the chart.
  const few = Math.floor(ends.length / 40);
  const trim = ends.at(-1) - ends[0] > 4 * (ends.at(-1 - few) - ends[few]) ? few : 0;
  const [low = 0, high = 1] = d3.extent([...points.map((point) => point.value), ends[trim], ends.at(-1 - trim), withZero ? 0 : null]);
  const pad = (high - low) * 0.05 || Math.abs(high) * 0.1 || 1;
  return [low === 0 ? 0 : low - pad, high + pad];
}

function trace({ shade, byPeriod }, at, y) {
  const alone = (present, index) => !present(byPeriod[index - 1]) && !present(byPeriod[index + 1]);
  const band = d3.area((_, index) => at(index), (point) => y(point.lower), (point) => y(point.upper)).defined(hasBand).digits(1);
  const line = d3.line((_, index) => at(index), (point) => y(point.value)).defined(hasValue).digits(1);
  return h('g', { class: shade },
    byPeriod.some(hasBand) && h('path', { class: 'band', d: band(byPeriod) }),
    byPeriod.flatMap((point, index) =>
      (hasBand(point) && alone(hasBand, index) ? [h('path', { class: 'whisker', d: `M${at(index)},${y(point.lower)}V${y(point.upper)}` })] : [])),
    h('path', { class: 'trace', d: line(byPeriod) }),
    byPeriod.flatMap((point, index) =>
      (hasValue(point) && (alone(hasValue, index) || point.provisional || point.doubtful || point.note)
        ? [h('circle', { cx: at(index), cy: y(point.value), r: 3, class: point.doubtful ? 'doubtful' : point.provisional && 'provisional' })]
        : [])));
}

/**
 * Each line has a `label`, a `shade` and `points`. A point has a `period` and a `value`, and may
 * have `lower`, `upper`, `provisional`, a `note`, and in `doubtful` a word for what is wrong with it.
 */
export function lineChart({ title, lines, periods, width, height = 170, withZero = false, marked }) {
  const aligned = lines.map((line) => {
    const known = new Map(line.points.map((point) => [point.period, point]));
    return { ...line, byPeriod: periods.map((period) => known.get(period)) };
  });
  return periodChart({
    title,
    periods,
    width,
    height,
    domain: extent(lines, withZero),
    told: (index) => aligned.map(({ label, byPeriod: { [index]: point } }) => {
      const remarks = [interval(point?.lower, point?.upper), point?.provisional && 'provisional', point?.doubtful, point?.note].filter(Boolean);
      return `${label}: ${number(point?.value)}${remarks.length ? ` (${remarks.join(', ')})` : ''}`;
    }),
    marks: (x, y, area) => {
      const at = (index) => x(periods[index]) + x.bandwidth() / 2;
      return [
        periods.includes(marked) && h('path', { class: 'marker', d: `M${at(periods.indexOf(marked))},${area.top}V${area.bottom}` }),
        aligned.toReversed().map((line) => trace(line, at, y)),
      ];
    },
  });
}

// Values over periods, with bands. The pointer or the arrow keys read out one period at a time.
import { h } from './dom.js';
import { interval, mark, number, periodName } from './format.js';
import { ticks } from './shades.js';
import { hideTip, pointerIn, showTipIn } from './tip.js';

const MARGIN = { left: 46, right: 8, top: 8, bottom: 20 };
const cursors = new WeakMap();

/** The stretches of points that have no gap, so that a line never bridges a missing period. */
function runs(points, present) {
  const found = [[]];
  points.forEach((point, index) => (point && present(point) ? found.at(-1).push({ ...point, index }) : found.push([])));
  return found.filter((run) => run.length);
}

function extent(lines, withZero) {
  const points = lines.flatMap((line) => line.points);
  const sorted = (keys) => Float64Array.from(points.flatMap((point) => keys.map((key) => point[key])).filter((value) => value != null)).sort();
  const values = sorted(['value']);
  const ends = sorted(['lower', 'upper']);
  // A few fits with huge intervals would flatten all the others, so such bands run off the chart.
  const few = Math.floor(ends.length / 40);
  const trim = ends.at(-1) - ends[0] > 4 * (ends.at(-1 - few) - ends[few]) ? few : 0;
  const held = [values[0], values.at(-1), ends[trim], ends.at(-1 - trim), withZero ? 0 : null].filter((value) => value != null);
  const [low, high] = held.length ? [Math.min(...held), Math.max(...held)] : [0, 1];
  const pad = (high - low) * 0.05 || Math.abs(high) * 0.1 || 1;
  return [low === 0 ? 0 : low - pad, high + pad];
}

function trace(line, x, y) {
  const at = (point, key) => `${x(point.index).toFixed(1)},${y(point[key]).toFixed(1)}`;
  const bands = runs(line.byPeriod, (point) => point.lower != null && point.upper != null).map((run) => {
    const outline = [...run.map((point) => at(point, 'upper')), ...run.toReversed().map((point) => at(point, 'lower'))];
    return h('path', { class: run.length > 1 ? 'band' : 'whisker', d: `M${outline.join(' ')}` });
  });
  const stretches = runs(line.byPeriod, (point) => point.value != null);
  const dots = stretches.flatMap((run) =>
    run
      .filter((point) => run.length === 1 || point.provisional || point.doubtful)
      .map((point) => h('circle', {
        cx: x(point.index),
        cy: y(point.value),
        r: 3,
        class: point.doubtful ? 'doubtful' : point.provisional && 'provisional',
      })));
  const path = stretches.map((run) => `M${run.map((point) => at(point, 'value')).join(' ')}`).join('');
  return h('g', { class: line.shade }, bands, h('path', { class: 'trace', d: path }), dots);
}

/**
 * Each line has a `label`, a `shade` and `points`. A point has a `period` and a `value`, and may
 * have `lower`, `upper`, `provisional`, and in `doubtful` a word for what is wrong with it.
 */
export function lineChart({ title, lines, periods, width, height = 170, withZero = false, marked }) {
  const [low, high] = extent(lines, withZero);
  const [right, bottom] = [width - MARGIN.right, height - MARGIN.bottom];
  const last = periods.length - 1;
  const x = (index) => MARGIN.left + (last ? index / last : 0.5) * (right - MARGIN.left);
  const y = (value) => bottom - Math.min(1, Math.max(0, (value - low) / (high - low))) * (bottom - MARGIN.top);
  const aligned = lines.map((line) => {
    const known = new Map(line.points.map((point) => [point.period, point]));
    return { ...line, byPeriod: periods.map((period) => known.get(period)) };
  });

  const readOut = (svg, wanted) => {
    const index = Math.min(last, Math.max(0, wanted));
    cursors.set(svg, index);
    const told = aligned.map(({ label, byPeriod: { [index]: point } }) => {
      const remarks = [interval(point?.lower, point?.upper), point?.provisional && 'provisional', point?.doubtful].filter(Boolean);
      return `${label}: ${number(point?.value)}${remarks.length ? ` (${remarks.join(', ')})` : ''}`;
    });
    showTipIn(svg, x(index), MARGIN.top, [periodName(periods[index]), ...told]);
  };
  const labels = Math.min(last, Math.floor(width / 130));
  const labelled = Array.from({ length: labels + 1 }, (_, step) => (labels ? Math.round((step * last) / labels) : 0));
  const anchor = (index) => (last && { 0: 'start', [last]: 'end' }[index]) || 'middle';

  return h(
    'svg',
    {
      class: 'chart',
      viewBox: `0 0 ${width} ${height}`,
      tabindex: 0,
      role: 'application',
      'aria-label': `Chart of ${title}. Left and right arrows read out each period.`,
      onpointermove: (event) => readOut(event.currentTarget, Math.round(((pointerIn(event).x - MARGIN.left) / (right - MARGIN.left)) * last)),
      onkeydown: (event) => {
        const from = cursors.get(event.currentTarget) ?? last + 1;
        const to = { ArrowLeft: from - 1, ArrowRight: from + 1, Home: 0, End: last }[event.key];
        if (to === undefined || event.altKey) return;
        event.preventDefault();
        readOut(event.currentTarget, to);
      },
      onpointerleave: hideTip,
      onblur: hideTip,
    },
    ticks(low, high, 5).map((tick) => [
      h('line', { class: tick === 0 ? 'baseline' : 'rule', x1: MARGIN.left, x2: right, y1: y(tick), y2: y(tick) }),
      h('text', { x: MARGIN.left - 6, y: y(tick) + 4, 'text-anchor': 'end' }, mark(tick)),
    ]),
    labelled.map((index) => h('text', { x: x(index), y: height - 3, 'text-anchor': anchor(index) }, periodName(periods[index]))),
    periods.includes(marked) && h('path', { class: 'marker', d: `M${x(periods.indexOf(marked))},${MARGIN.top}V${bottom}` }),
    aligned.toReversed().map((line) => trace(line, x, y)),
  );
}

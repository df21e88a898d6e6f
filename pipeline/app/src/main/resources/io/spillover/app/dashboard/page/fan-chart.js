// One unit's counts as bars, under what was forecast for each period and the fan of what is forecast now.
import { legend } from './controls.js';
import d3 from './d3.js';
import { h } from './dom.js';
import { interval, number } from './format.js';
import { periodChart } from './period-chart.js';

// Laid over each other, so that the fan darkens towards its middle.
const RANGES = [['p05', 'p95'], ['p15', 'p85'], ['p25', 'p75']];

/** `points` are a forecast's history, and those from `ahead` on are the fan. `alerts` are by period. */
export function fanChart({ title, points, ahead, alerts, width, height }) {
  const top = d3.max(points, ({ observed, value, upper }) => d3.max([observed, value, upper])) || 1;
  const marks = (x, y, area) => {
    const centre = ({ period }) => x(period) + x.bandwidth() / 2;
    const column = ({ period }, low, high, share, style) =>
      h('rect', { class: style, x: x(period) + (x.bandwidth() * (1 - share)) / 2, width: x.bandwidth() * share, y: y(high), height: y(low) - y(high) });
    const coming = points.filter(({ period }) => period >= ahead);
    return [
      points.filter(({ upper }) => upper != null).map((point) =>
        (point.period >= ahead
          ? RANGES.map(([low, high]) => column(point, point.values[low], point.values[high], 1, 'fan'))
          : column(point, point.lower, point.upper, 1, 'past-range'))),
      points.filter(({ observed }) => observed > 0).map((point) => column(point, 0, point.observed, 0.55, 'observed')),
      h('g', { class: 'first' },
        h('path', { class: 'trace', d: d3.line(centre, ({ value }) => y(value)).defined(({ value }) => value != null).digits(1)(points) }),
        coming.length <= 12 && coming.filter(({ value }) => value != null).map((point) => h('circle', { cx: centre(point), cy: y(point.value), r: 2.5 }))),
      coming.length > 0 && h('path', { class: 'marker', d: `M${x(coming[0].period)},${area.top}V${area.bottom}` }),
      points.filter(({ period }) => alerts.has(period)).map((point) =>
        h('path', { class: 'flag', d: d3.symbol(d3.symbolTriangle, 34)(), transform: `translate(${centre(point)} ${y(point.observed ?? 0) - 8}) rotate(180)` })),
    ];
  };
  const told = (index) => {
    const { period, observed, value, lower, upper, values } = points[index];
    return [
      observed != null && `observed: ${number(observed)}`,
      `mean forecast: ${number(value)}`,
      upper != null && `50% range: ${interval(values.p25, values.p75)}\n90% range: ${interval(lower, upper)}`,
      ...(alerts.get(period) ?? []).map((alert) => `${alert.severity} ${alert.kind} alert`),
    ];
  };
  return [
    periodChart({ title, periods: points.map(({ period }) => period), domain: [0, top * 1.1], width, height, marks, told }),
    legend([
      { shade: 'observed', label: 'observed' },
      { shade: 'first stroke', label: 'mean forecast' },
      { shade: 'band', label: '90% range, as forecast just before' },
      { shade: 'fan', label: '50%, 70% and 90% ranges ahead' },
      ...(alerts.size ? [{ shade: 'doubt', label: 'alert' }] : []),
    ]),
  ];
}

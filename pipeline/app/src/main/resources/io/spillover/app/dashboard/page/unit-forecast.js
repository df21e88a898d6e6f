// A unit's forecast: its fan, the chances of given counts, and where its mean comes from.
import { getOnce } from './api.js';
import { card, download, legend, tableHead } from './controls.js';
import d3 from './d3.js';
import { h } from './dom.js';
import { fanChart } from './fan-chart.js';
import { interval, number, percent } from './format.js';
import { comingPeriod, layerOf, measureName, MEASURES } from './layers.js';
import { splitWidth } from './widths.js';

const PAST_PERIODS = 48;
const MOST_THRESHOLDS = 5;
const PARTS = { own: 'first', neighbours: 'second', background: 'fourth' };

/** A history without a variant has each period's latest forecast, so its end is the fan. */
export async function loadForecast({ overview }, forecast, unit) {
  const layer = layerOf(overview, 'forecasts', forecast.name);
  const ahead = comingPeriod(layer, overview.layers);
  const coming = layer.periods.filter((period) => period >= ahead).length;
  const query = (kind, last) => ({ kind, name: forecast.name, unit, last });
  const history = (kind, last) => (last && layerOf(overview, kind, forecast.name) ? getOnce('history', query(kind, last), overview.status.version) : []);
  const [points, chances, parts] = await Promise.all([history('forecasts', PAST_PERIODS + coming), history('exceedances', coming), history('contributions', coming)]);
  const valuesByPeriod = (rows) => new Map(rows.map(({ period, values }) => [period, values]));
  return { forecast, ahead, points, query: query('forecasts'), chances: valuesByPeriod(chances), parts: valuesByPeriod(parts) };
}

export function fanCard(page, { forecast, ahead, points, query }, alerts) {
  return card(`${forecast.of}: history and forecast`, download('history', query, 'CSV'),
    fanChart({
      title: `${forecast.of} and its forecast`,
      points,
      ahead,
      alerts: Map.groupBy(alerts, (alert) => alert.period),
      width: splitWidth(),
      height: 260,
    }));
}

function split(values) {
  const names = Object.keys(PARTS);
  const mean = d3.sum(names, (name) => values?.[name]);
  if (!mean) return '–';
  const told = names.map((name) => `${MEASURES[name]}: ${percent(values[name] / mean)}`).join(', ');
  return h('svg', { class: 'shares', role: 'img', 'aria-label': told },
    h('title', null, told),
    d3.stack().keys(names)([values]).map(({ key, 0: [from, to] }) =>
      h('rect', { class: PARTS[key], x: `${(100 * from) / mean}%`, width: `${Math.max(0, (100 * (to - from)) / mean)}%`, height: '100%' })));
}

export function outlookCard({ forecast, ahead, points, chances, parts }) {
  const coming = points.filter(({ period, value }) => period >= ahead && value != null);
  if (!coming.length) return null;
  const all = Object.keys(chances.get(coming[0].period) ?? {});
  const thresholds = all.filter((_, place) => place % Math.ceil(all.length / MOST_THRESHOLDS) === 0);
  const figures = ({ period, value, lower, upper }) =>
    (forecast.counts ? [number(value), interval(lower, upper), ...thresholds.map((name) => percent(chances.get(period)?.[name]))] : [percent(value)]);
  const headings = forecast.counts ? ['Expected', '90% range', ...thresholds.map(measureName)] : ['Chance'];
  return card('Outlook', parts.size > 0 && legend(Object.entries(PARTS).map(([name, shade]) => ({ shade, label: MEASURES[name] }))),
    h('div', { class: 'scroll' }, h('table', { class: 'outlook' },
      tableHead(['Period', ...headings, ...(parts.size ? ['Sources of the mean'] : [])]),
      h('tbody', null, coming.map((point) =>
        h('tr', null,
          h('th', { scope: 'row' }, point.period),
          [...figures(point), ...(parts.size ? [split(parts.get(point.period))] : [])].map((cell) => h('td', { class: 'number' }, cell))))))));
}

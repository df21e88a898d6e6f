import { get } from './api.js';
import { pitCard, reliabilityCard } from './calibration.js';
import { card, distinct, download, empty, legend, menu, pick, span, swatch, tableHead, toolbar } from './controls.js';
import { h } from './dom.js';
import { count, number, words } from './format.js';
import { lineChart } from './line-chart.js';
import { tileWidth } from './widths.js';

export const title = 'Scores';

const METHODS = {
  model: { label: 'Model', shade: 'first' },
  last: { label: 'Last value', shade: 'second' },
  last12: { label: 'Last 12 periods', shade: 'third' },
  zero: { label: 'Always zero', shade: 'fourth' },
};
const lower = { hint: 'lower is better', loss: (value) => value };
const higher = { hint: 'higher is better', loss: (value) => -value };
const METRICS = {
  crps: { label: 'CRPS', ...lower },
  log_score: { label: 'Log score', ...lower },
  brier: { label: 'Brier score', ...lower },
  average_precision: { label: 'Average precision', ...higher },
  onset_brier: { label: 'Brier score of onsets', ...lower },
  onset_average_precision: { label: 'Average precision of onsets', ...higher },
};
// These count rows and events, and score nothing.
const TALLIES = /^(onset_)?(n|events)(_\d+)?$/;
const BY_THRESHOLD = /^((?:onset_)?(?:brier|average_precision))_(\d+)$/;

const methodOf = (name) => METHODS[name] ?? { label: name, shade: 'fourth' };

function metricOf(name) {
  const [, metric, threshold] = BY_THRESHOLD.exec(name) ?? [];
  if (metric) return { ...METRICS[metric], label: `${METRICS[metric].label}, ${threshold}+` };
  const percent = /^coverage_(\d+)$/.exec(name)?.[1];
  // No best is marked: an interval of counts covers more than its level, and the widest covers most.
  return percent ? { label: `${percent}% coverage`, hint: `should reach ${percent / 100}` } : (METRICS[name] ?? { label: words(name) });
}

export async function load(page) {
  const forecast = pick(page.params.forecast, page.overview.scored);
  if (!forecast) return null;
  const farthest = page.overview.forecasts.find(({ name }) => name === forecast)?.horizon ?? 1;
  const horizons = Array.from({ length: farthest }, (_, ahead) => String(ahead + 1));
  const query = { forecast, horizon: pick(page.params.horizon, horizons), last: span(page).last };
  const [scores, bins] = await Promise.all([get('scores', query), get('calibration', query)]);
  return { query, horizons, scores, bins };
}

/** Means over the same periods. A method that lacks one, as with an infinite log score, has none. */
function means(rows) {
  const periods = distinct(rows, 'period').length;
  const complete = [...Map.groupBy(rows, (row) => row.method)].filter(([, own]) => own.length === periods);
  return new Map(complete.map(([method, own]) => [method, own.reduce((sum, row) => sum + row.value, 0) / periods]));
}

function summary(methods, byMetric) {
  const columns = [...byMetric].map(([name, rows]) => ({ ...metricOf(name), means: means(rows) }));
  const cell = ({ means: all, loss }, method) => {
    const best = loss && all.size > 1 && all.has(method) && [...all.values()].every((other) => loss(all.get(method)) <= loss(other));
    return h('td', { class: best ? 'number best' : 'number' }, best && 'best ', number(all.get(method)));
  };
  return h('div', { class: 'scroll' }, h('table', null,
    tableHead(['Method', ...columns.map((column) => column.label)]),
    h('tbody', null, methods.map((method) =>
      h('tr', null, h('th', { scope: 'row', class: 'method' }, swatch(methodOf(method).shade), methodOf(method).label), columns.map((column) => cell(column, method)))))));
}

export function render(page, data) {
  if (!data) return empty('No scores yet', 'Each entry under “forecasts” in the study file is scored beside naive rivals as its periods close.');
  const { horizons, query: { horizon } } = data;
  const pit = data.bins.filter((bin) => bin.diagram === 'pit');
  const thresholds = distinct(data.bins.filter((bin) => bin.diagram === 'reliability'), 'threshold').sort((one, other) => one - other).map(String);
  const threshold = pick(page.params.threshold, thresholds);
  // The PIT takes the place of coverage, which misleads for whole counts.
  const shown = ({ metric, value }) =>
    value != null && !TALLIES.test(metric) && !(pit.length && metric.startsWith('coverage')) && (BY_THRESHOLD.exec(metric)?.[2] ?? threshold) === threshold;
  const rows = data.scores.filter(shown);
  const methods = [...new Set([...Object.keys(METHODS), ...distinct(rows, 'method')])].filter((method) => rows.some((row) => row.method === method));
  const periods = distinct(rows, 'period');
  const byMetric = Map.groupBy(rows, (row) => row.metric);
  const chart = ([name, own]) => {
    const { label, hint } = metricOf(name);
    const lines = methods
      .map((method) => ({ ...methodOf(method), points: own.filter((row) => row.method === method) }))
      .filter((line) => line.points.length);
    return card(label, hint, lineChart({ title: label, lines, periods, width: tileWidth(), height: 250 }), legend(lines));
  };
  return [
    toolbar(
      menu(page, 'Forecast', 'forecast', data.query.forecast, page.overview.scored),
      horizons.length > 1 && menu(page, 'Made', 'horizon', horizon, horizons.map((ahead) => [ahead, `${count(Number(ahead), page.overview.frequency)} ahead`])),
      thresholds.length > 1 && menu(page, 'Count', 'threshold', threshold, thresholds.map((least) => [least, `${least} or more`])),
      span(page).menu,
      download('scores', data.query),
      data.bins.length > 0 && download('calibration', data.query, 'Download calibration')),
    rows.length
      ? [
        card('Mean scores', `${count(periods.length, page.overview.frequency)}, ${periods[0]} to ${periods.at(-1)}`, summary(methods, byMetric)),
        h('div', { class: 'tiles' },
          pit.length > 0 && pitCard(pit),
          threshold && reliabilityCard(data.bins.filter((bin) => String(bin.threshold) === threshold), Number(threshold)),
          [...byMetric].map(chart)),
      ]
      : empty('No scores in these periods', 'A forecast is scored once the period that it is about has closed.'),
  ];
}

// Choosing a layer, its period and its variant: what the map and the heat map have in common.
import { getOnce } from './api.js';
import { download, field, menu, notice, options, pick, toolbar } from './controls.js';
import { h } from './dom.js';
import { count, periodName } from './format.js';
import { warningNotices } from './view-warnings.js';

const KINDS = {
  tables: ['Observed', (name) => name],
  lags: ['Spatial lags', (name) => name],
  forecasts: ['Forecasts', (name) => `Forecast: ${name}`],
  moran: ['Hot spots', (name) => `Hot spots: ${name}`],
  predictions: ['Predictions', (name) => `Predicted: ${name}`],
  scenarios: ['Scenarios', (name) => `Scenario: ${name}`],
};
// The other kinds of layer have only the cautions that their note shows.
const SUBJECTS = { tables: 'series', predictions: 'model', moran: 'moran' };
const MEASURES = { mean: 'Mean', p05: '5th percentile', p50: 'Median', p95: '95th percentile' };

const idOf = (layer) => `${layer.kind}/${layer.name}`;
const titleOf = (layer) => KINDS[layer.kind][1](layer.name);

/** For a forecast, the first period that has no counts yet; otherwise the last. */
function latest(layer, layers) {
  const dated = layer.periods.filter((period) => period !== 'all');
  const counted = layers.filter((other) => other.counts).flatMap((other) => other.periods.filter((period) => period !== 'all').slice(-1));
  const ahead = layer.kind === 'forecasts' && counted.length > 0 && dated.find((period) => counted.every((last) => period > last));
  return ahead || (dated.at(-1) ?? 'all');
}

/** The chosen layer and its grid; null if there is no layer of that shape yet. */
export async function loadLayer({ overview, params }, dyadic) {
  const offered = overview.layers.filter((layer) => layer.dyadic === dyadic);
  const layer = offered.find((one) => idOf(one) === params.layer) ?? offered.find((one) => one.counts)
    ?? offered.find((one) => one.periods.length > 1) ?? offered[0];
  if (!layer) return null;
  // Labels sort as their periods do, and a year sorts just before its months.
  const period = params.period ? (layer.periods.findLast((one) => one <= params.period) ?? layer.periods[0]) : latest(layer, overview.layers);
  const query = { kind: layer.kind, name: layer.name, period, variant: params.variant };
  // Hot spots and zeros are joined with other tables, which may change while their own revision does not.
  const version = layer.kind === 'moran' || layer.absent_is_zero ? overview.status.version : layer.revisions[layer.periods.indexOf(period)];
  // The reason why a layer is provisional quotes the watermarks.
  const grid = await getOnce('layer', query, `${version} ${JSON.stringify(overview.watermarks)}`);
  // The percentiles of a yes or no say nothing that its mean, the probability, does not.
  const graded = layer.kind === 'forecasts' && grid.rows.some((row) => row.values.at(-1) > 1);
  const measures = graded ? Object.keys(MEASURES) : [];
  const column = Math.max(0, grid.columns.indexOf(pick(params.measure, measures)));
  return { offered, layer, query, grid, measures, column, title: titleOf(layer), heading: `${titleOf(layer)} · ${periodName(period)}` };
}

function layerMenu(page, { offered, layer }) {
  const groups = Object.entries(KINDS).flatMap(([kind, [label]]) => {
    const choices = offered.filter((one) => one.kind === kind).map((one) => [idOf(one), titleOf(one)]);
    return choices.length ? [h('optgroup', { key: kind, label }, options(choices))] : [];
  });
  return field('Show', h('select', { name: 'layer', value: idOf(layer), onchange: (event) => page.set({ layer: event.target.value, variant: '' }) }, groups));
}

function periodSlider(page, { layer: { periods }, query }) {
  const period = periods.includes(page.params.period) ? page.params.period : query.period;
  return h('div', { class: 'field period', key: 'period' },
    h('span', null, 'Period'),
    h('div', null,
      h('input', {
        type: 'range',
        name: 'period',
        min: 0,
        max: periods.length - 1,
        value: periods.indexOf(period),
        'aria-label': 'Period',
        'aria-valuetext': periodName(period),
        oninput: (event) => page.set({ period: periods[event.target.value] }),
      }),
      h('output', { 'aria-live': 'off' }, periodName(period)),
      h('button', {
        name: 'follow',
        'aria-pressed': String(!page.params.period),
        onclick: () => page.set({ period: page.params.period ? '' : period }),
      }, 'Follow latest')));
}

export function layerControls(page, chosen, ...extra) {
  const { layer, grid, measures, column, query } = chosen;
  const forecast = layer.kind === 'forecasts';
  const variants = grid.variants.map((variant) => [variant, forecast ? `${count(Number(variant), page.overview.frequency)} ahead` : variant]);
  return [
    toolbar(
      layerMenu(page, chosen),
      variants.length > 0 && menu(page, forecast ? 'Made' : 'Predictor', 'variant', grid.variant, variants),
      measures.length > 1 && menu(page, 'Measure', 'measure', grid.columns[column], measures.map((name) => [name, MEASURES[name]])),
      extra,
      layer.periods.join() !== 'all' && periodSlider(page, chosen),
      download('layer', query)),
    notice('bad', grid.problem),
    notice('quiet', grid.note),
    notice('quiet', grid.reason),
    layer.kind in SUBJECTS && warningNotices(page, SUBJECTS[layer.kind], layer.name),
  ];
}

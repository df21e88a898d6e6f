// Finding and loading layers, and the controls that choose one, its period and its variant.
import { getOnce } from './api.js';
import { download, field, menu, notice, options, pick, toolbar } from './controls.js';
import { h } from './dom.js';
import { count, number, periodName, words } from './format.js';
import { warningNotices } from './view-warnings.js';

const KINDS = {
  tables: ['Observed', (name) => name],
  lags: ['Spatial lags', (name) => name],
  forecasts: ['Forecasts', (name) => `Forecast: ${name}`],
  exceedances: ['Risks', (name) => `Risk: ${name}`],
  contributions: ['Sources of forecasts', (name) => `Sources: ${name}`],
  moran: ['Hot spots', (name) => `Hot spots: ${name}`],
  predictions: ['Predictions', (name) => `Predicted: ${name}`],
  scenarios: ['Scenarios', (name) => `Scenario: ${name}`],
};
// The other kinds of layer have only the cautions that their note shows.
const SUBJECTS = { tables: 'series', predictions: 'model', moran: 'moran' };
export const MEASURES = {
  mean: 'Mean',
  p05: '5th percentile',
  p50: 'Median',
  p95: '95th percentile',
  own: 'Own past',
  neighbours: 'Neighbours',
  background: 'Background',
};
const FORECAST_KINDS = ['forecasts', 'exceedances', 'contributions'];

const idOf = (layer) => `${layer.kind}/${layer.name}`;
const titleOf = (layer) => KINDS[layer.kind][1](layer.name);

const datedPeriods = (layer) => layer.periods.filter((period) => period !== 'all');

export function measureName(column) {
  const threshold = /^at_least_(\d+)$/.exec(column)?.[1];
  return threshold ? `${number(Number(threshold))} or more` : (MEASURES[column] ?? words(column));
}

export function layerOf(overview, kind, name) {
  return overview.layers.find((layer) => layer.kind === kind && layer.name === name);
}

/** The series about units, the most telling first: those that are forecast, then those that are modelled, then counts. */
export function mainSeries({ layers, forecasts, models }) {
  const reads = (text, { name }) => text.split(/\W+/).includes(name);
  const rank = (layer) =>
    [forecasts.some(({ of }) => reads(of, layer)), models.some(({ response }) => reads(response, layer)), layer.counts, layer.periods.length > 1, true].indexOf(true);
  return layers.filter((layer) => layer.kind === 'tables' && !layer.dyadic).sort((one, other) => rank(one) - rank(other));
}

/** A forecast's first period that has no counts yet. If the study ends sooner, a text that sorts after every period. */
export function comingPeriod(layer, layers) {
  const counted = layers.filter((other) => other.counts).flatMap((other) => datedPeriods(other).slice(-1));
  return (counted.length ? datedPeriods(layer).find((period) => counted.every((last) => period > last)) : layer.periods.at(-1)) ?? '~';
}

/** For a forecast the coming period, and otherwise the last. */
export function latest(layer, layers) {
  const coming = FORECAST_KINDS.includes(layer.kind) && comingPeriod(layer, layers);
  return layer.periods.includes(coming) ? coming : (datedPeriods(layer).at(-1) ?? 'all');
}

/** One period of a layer. `narrowing` has further parameters of the route. */
export function loadGrid({ overview }, layer, period, narrowing = {}) {
  // Hot spots and zeros are joined with other tables, which may change while their own revision does not.
  const version = layer.kind === 'moran' || layer.absent_is_zero ? overview.status.version : layer.revisions[layer.periods.indexOf(period)];
  const columns = layer.kind === 'forecasts' ? 'mean,p05,p50,p95' : null;
  // The reason why a layer is provisional quotes the watermarks.
  return getOnce('layer', { kind: layer.kind, name: layer.name, period, columns, ...narrowing }, `${version} ${JSON.stringify(overview.watermarks)}`);
}

/** The chosen layer and its grid; null if there is no layer of that shape yet. */
export async function loadLayer(page, dyadic) {
  const { overview, params } = page;
  const offered = overview.layers.filter((layer) => layer.dyadic === dyadic && layer.kind in KINDS);
  const layer = offered.find((one) => idOf(one) === params.layer) ?? (dyadic ? null : mainSeries(overview)[0]) ?? offered.find((one) => one.counts)
    ?? offered.find((one) => one.periods.length > 1) ?? offered[0];
  if (!layer) return null;
  // Labels sort as their periods do, and a year sorts just before its months.
  const period = params.period ? (layer.periods.findLast((one) => one <= params.period) ?? layer.periods[0]) : latest(layer, overview.layers);
  const query = { kind: layer.kind, name: layer.name, period, variant: params.variant };
  const grid = await loadGrid(page, layer, period, { variant: params.variant });
  // The percentiles of a yes or no say nothing that its mean, the probability, does not.
  const binary = overview.forecasts.some(({ name, counts }) => name === layer.name && !counts);
  const measures = FORECAST_KINDS.includes(layer.kind) && !binary ? grid.columns : [];
  const column = Math.max(0, grid.columns.indexOf(pick(params.measure, measures)));
  const measure = layer.kind !== 'forecasts' && measures.length ? `, ${measureName(measures[column]).toLowerCase()}` : '';
  return { offered, layer, query, grid, measures, column, title: titleOf(layer), heading: `${titleOf(layer)}${measure} · ${periodName(period)}` };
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
  const forecast = FORECAST_KINDS.includes(layer.kind);
  const variants = grid.variants.map((variant) => [variant, forecast ? `${count(Number(variant), page.overview.frequency)} ahead` : variant]);
  return [
    toolbar(
      layerMenu(page, chosen),
      variants.length > 0 && menu(page, forecast ? 'Made' : 'Predictor', 'variant', grid.variant, variants),
      measures.length > 1 && menu(page, 'Measure', 'measure', grid.columns[column], measures.map((name) => [name, measureName(name)])),
      extra,
      layer.periods.join() !== 'all' && periodSlider(page, chosen),
      download('layer', query)),
    notice('bad', grid.problem),
    notice('quiet', grid.note),
    notice('quiet', grid.reason),
    layer.kind in SUBJECTS && warningNotices(page, SUBJECTS[layer.kind], layer.name),
  ];
}

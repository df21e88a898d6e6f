// The units or dyads for which a forecast expects the most in the coming period.
import { card, menu, pick } from './controls.js';
import d3 from './d3.js';
import { h } from './dom.js';
import { interval, number, percent } from './format.js';
import { latest, layerOf, loadGrid, measureName } from './layers.js';
import { shortlist } from './shortlist.js';

const SHOWN = 8;

/** By the probabilities of given counts where the forecast has them, or else by its mean. */
export async function loadRisks(page, forecast) {
  const layer = layerOf(page.overview, 'exceedances', forecast.name) ?? layerOf(page.overview, 'forecasts', forecast.name);
  return layer && { forecast, layer, grid: await loadGrid(page, layer, latest(layer, page.overview.layers), { top: SHOWN }) };
}

export function riskCard(page, { forecast, layer, grid }) {
  const exceeding = layer.kind === 'exceedances';
  const chance = exceeding || !forecast.counts;
  // By default, the highest count that some unit has one chance in ten of reaching.
  const likely = grid.columns.findLast((_, place) => grid.rows.some((row) => row.values[place] >= 0.1));
  const column = exceeding ? Math.max(0, grid.columns.indexOf(pick(page.params.threshold, [likely, ...grid.columns]))) : 0;
  const rows = d3.sort(grid.rows.filter((row) => row.values[column] != null), (row) => -row.values[column]).slice(0, SHOWN);
  return card('Greatest risks', `${forecast.of} in ${grid.period}`,
    rows.length
      ? shortlist(page, {
        headings: chance ? [exceeding ? measureName(grid.columns[column]) : 'Chance'] : ['90% range', 'Expected'],
        shade: 'first',
        most: chance ? 1 : undefined,
        rows: rows.map(({ unit, source, target, values }) => ({
          id: unit,
          name: unit == null ? page.units.dyadName(source, target, layer.undirected) : undefined,
          size: values[column],
          cells: chance
            ? [h('b', null, percent(values[column]))]
            : [interval(values[grid.columns.indexOf('p05')], values[grid.columns.indexOf('p95')]), h('b', null, number(values[0]))],
        })),
      })
      : h('p', { class: 'muted' }, grid.problem ?? 'Nothing is forecast yet.'),
    exceeding && grid.columns.length > 1 && menu(page, 'Rank by', 'threshold', grid.columns[column], grid.columns.map((name) => [name, measureName(name)])),
    grid.note && h('p', { class: 'muted' }, grid.note));
}

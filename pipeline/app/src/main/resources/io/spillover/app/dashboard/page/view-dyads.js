import { card, empty, stateBadge } from './controls.js';
import { h } from './dom.js';
import { heatMap, heatSizeMenu } from './heat-map.js';
import { layerControls, loadLayer } from './layers.js';
import { ranking } from './ranking.js';

export const title = 'Dyads';

export function load(page) {
  return loadLayer(page, true);
}

export function render(page, chosen) {
  if (!chosen) return empty('Nothing about dyads yet', 'A directed or undirected series appears here once it has records, with its lags, predictions and risks.');
  const { layer, grid, column } = chosen;
  const { figure, ...table } = heatMap(page, grid, {
    title: chosen.title,
    column,
    undirected: layer.undirected,
    absent: layer.absent_is_zero ? 0 : null,
    signed: layer.kind === 'scenarios',
  });
  return [
    layerControls(page, chosen, heatSizeMenu(page)),
    h('div', { class: 'split' },
      card(chosen.heading, stateBadge(grid.state), figure),
      ranking(page, { ...table, noun: 'dyad', headings: ['Value'], rows: 15 })),
  ];
}

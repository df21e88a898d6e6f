// The units that the study's weights link to one, on a map and by their latest values.
import { choropleth } from './choropleth.js';
import { card } from './controls.js';
import { h } from './dom.js';
import { count, number, periodName } from './format.js';
import { latest, layerOf, loadGrid } from './layers.js';
import { unitAddress } from './route.js';
import { shortlist } from './shortlist.js';
import { layerEntries } from './unit-entries.js';

const SHOWN = 10;
const MOST_OUTLINED = 30;

/** From the latest table of the first series that serves as weights; null if there is none. */
export async function loadLinks(page, unit) {
  const { overview } = page;
  const layer = overview.weights.map((name) => layerOf(overview, 'tables', name)).find(Boolean);
  if (!layer) return null;
  const grid = await loadGrid(page, layer, latest(layer, overview.layers), { unit });
  const linked = grid.rows.filter(({ source, target, values: [weight] }) => weight && source !== target && (layer.undirected || source === unit));
  return { name: layer.name, period: grid.period, ids: linked.map(({ source, target }) => (source === unit ? target : source)) };
}

export function neighbourCard(page, unit, { layer, grid }, links) {
  const { units } = page;
  const shaded = layerEntries(page, { layer, grid, column: 0 });
  const ids = new Set(links?.ids);
  const ranked = shaded.entries.filter(({ id }) => ids.delete(id));
  const neighbours = [...ranked, ...[...ids].map((id) => ({ id }))];
  const related = neighbours.length <= MOST_OUTLINED ? neighbours.map(({ id }) => id) : [];
  const mapped = units.drawing && units.shapes(unit).length > 0;
  const open = (id) => (location.hash = unitAddress(id));
  return (mapped || links) && card(links ? 'Neighbours' : 'Surroundings', `${layer.name} · ${periodName(grid.period)}`,
    mapped && choropleth(page, { ...shaded, title: layer.name, chosen: unit, open, related, frame: [unit, ...related], tallest: 280 }),
    neighbours.length > 0 && shortlist(page, {
      headings: [layer.name],
      shade: 'rise-4',
      rows: neighbours.slice(0, SHOWN).map(({ id, weight }) => ({ id, size: weight, cells: [number(weight)] })),
    }),
    links && h('p', { class: 'muted' }, `${count(neighbours.length, 'neighbour')} by “${links.name}”${links.period === 'all' ? '' : ` in ${links.period}`}.`));
}

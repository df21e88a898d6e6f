// The units whose values rose and fell the most between a series' latest periods.
import { card } from './controls.js';
import d3 from './d3.js';
import { h } from './dom.js';
import { number, signed } from './format.js';
import { loadGrid } from './layers.js';
import { shortlist } from './shortlist.js';
import { valuesByUnit } from './unit-entries.js';

const SHOWN = 8;

/** A unit that lacks a value in either period has no change. */
function compare(layer, before, after) {
  const ids = new Set([...before.rows, ...after.rows].map((row) => row.unit));
  const [earlier, later] = [before, after].map((grid) => valuesByUnit(ids, grid, layer.absent_is_zero));
  const rows = [...ids].map((id) => ({ id, from: earlier.get(id)?.[0], to: later.get(id)?.[0] })).filter(({ from, to }) => from != null && to != null);
  return { before: before.period, after: after.period, rows: d3.sort(rows, ({ from, to }) => from - to) };
}

/** A count that is still running has not fallen, so falls are then those of the period before. */
export async function loadChanges(page, layer) {
  const periods = layer.periods.filter((period) => period !== 'all');
  if (periods.length < 2) return null;
  const [previous, last] = await Promise.all(periods.slice(-2).map((period) => loadGrid(page, layer, period)));
  const rises = compare(layer, previous, last);
  const running = layer.counts && last.state !== 'final';
  const earlier = running && periods.length > 2 && compare(layer, await loadGrid(page, layer, periods.at(-3)), previous);
  return { previous, running, rises, falls: running ? earlier : rises };
}

function changeCard(page, title, name, { before, after }, rows, shade) {
  return card(title, name,
    rows.length
      ? shortlist(page, {
        headings: [before, after, 'Change'],
        shade,
        rows: rows.slice(0, SHOWN).map(({ id, from, to }) => ({ id, size: Math.abs(to - from), cells: [number(from), number(to), h('b', null, signed(to - from))] })),
      })
      : h('p', { class: 'muted' }, `None from ${before} to ${after}.`));
}

export function changeCards(page, name, { running, rises, falls }) {
  return [
    changeCard(page, 'Largest rises', running ? `${name}, so far` : name, rises, rises.rows.filter(({ from, to }) => to > from), 'rise-4'),
    falls && changeCard(page, 'Largest falls', name, falls, falls.rows.filter(({ from, to }) => to < from).reverse(), 'fall-2'),
  ];
}

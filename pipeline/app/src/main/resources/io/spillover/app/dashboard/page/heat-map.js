// A matrix of dyads, sources by row. Each colour is one path, so that 37,000 cells stay light.
import { axis } from './axes.js';
import { legend, menu, pick } from './controls.js';
import d3 from './d3.js';
import { h } from './dom.js';
import { interval, number } from './format.js';
import { byWeight } from './ranking.js';
import { classify } from './shades.js';
import { hideTip, showTipIn } from './tip.js';
import { splitWidth } from './widths.js';

const MOVES = { ArrowUp: [-1, 0], ArrowDown: [1, 0], ArrowLeft: [0, -1], ArrowRight: [0, 1] };
const SIZES = ['15', '30', '60', '250'];
const LEAST_LABELLED_CELL = 10;

let cursor = null;
let cached = {};

function size(page) {
  return pick(page.params.top ?? (innerWidth > 600 ? '30' : '15'), SIZES);
}

export function heatSizeMenu(page) {
  return menu(page, 'Units', 'top', size(page), SIZES.map((most) => [most, `Top ${most}`]));
}

/** Orders the units by how much they send and receive, and ranks the dyads. */
function survey(grid, units, { column, undirected, absent, signed }) {
  const cells = new Map();
  const totals = new Map();
  const put = (from, to, value) => {
    if (!cells.has(from)) cells.set(from, new Map());
    cells.get(from).set(to, value);
  };
  for (const { source, target, values: { [column]: value } } of grid.rows) {
    put(source, target, value);
    if (undirected) put(target, source, value);
    for (const id of [source, target]) totals.set(id, (totals.get(id) ?? 0) + Math.abs(value ?? 0));
  }
  const scale = classify([absent, ...grid.rows.map((row) => row.values[column])], signed);
  const entries = grid.rows.map(({ source, target, values: { [column]: value, 1: lower, 3: upper } }) => ({
    id: `${source}\n${target}`,
    name: units.dyadName(source, target, undirected),
    shade: scale.shade(value),
    weight: signed && value != null ? Math.abs(value) : value,
    values: [value, lower, upper],
  }));
  const existing = grid.existing && new Set(grid.existing);
  const isPair = (source, target) => source !== target && (!existing || (existing.has(source) && existing.has(target)));
  return {
    scale,
    entries: entries.sort(byWeight),
    order: [...totals.keys()].sort((one, other) => totals.get(other) - totals.get(one)),
    value(source, target) {
      const recorded = cells.get(source)?.get(target);
      return recorded !== undefined ? recorded : isPair(source, target) ? absent : null;
    },
  };
}

function paint(ids, matrix) {
  const paths = new Map();
  ids.forEach((source, row) =>
    ids.forEach((target, column) => {
      const shade = matrix.scale.shade(matrix.value(source, target));
      paths.set(shade, `${paths.get(shade) ?? ''}M${column} ${row}h1v1h-1z`);
    }));
  return [...paths].map(([shade, d]) => h('path', { key: shade, class: shade, d }));
}

/** Returns the `figure`, and the dyads as ranked `entries` with their `cells`. `absent` is the value of a cell with no row. */
export function heatMap(page, grid, { title, column = 0, undirected = false, absent = null, signed = false, quartiles = false }) {
  const { units } = page;
  const settings = [column, undirected, absent, signed, size(page)].join();
  if (cached.grid !== grid || cached.units !== units || cached.settings !== settings) {
    const matrix = survey(grid, units, { column, undirected, absent, signed });
    const ids = matrix.order.slice(0, Number(size(page)));
    cached = { grid, units, settings, matrix, ids, paths: paint(ids, matrix) };
  }
  const { matrix, ids, paths } = cached;
  if (!ids.length) return { entries: [], figure: null };

  const available = Math.min(splitWidth(), 780);
  const labelRoom = innerWidth > 600 ? 130 : 84;
  const margin = (available - labelRoom) / ids.length >= LEAST_LABELLED_CELL ? labelRoom : 0;
  const side = Math.min(available, margin + 44 * ids.length);
  const band = d3.scaleBand(ids, [margin, side]);
  const cell = band.step();
  const centre = (index) => band(ids[index]) + cell / 2;
  const letters = Math.floor(labelRoom / 6.6);
  const label = (id) => (units.name(id).length > letters ? `${units.name(id).slice(0, letters - 1)}…` : units.name(id));

  const point = (svg, place) => {
    cursor = place.map((index) => Math.min(ids.length - 1, Math.max(0, index)));
    const [source, target] = cursor.map((index) => ids[index]);
    showTipIn(svg, centre(cursor[1]), centre(cursor[0]), [units.dyadName(source, target, undirected), number(matrix.value(source, target))]);
    page.redraw();
  };
  const leave = () => {
    cursor = null;
    hideTip();
    // Later, because removing a focused element blurs it in the middle of a patch.
    queueMicrotask(page.redraw);
  };
  const svg = h(
    'svg',
    {
      class: 'heat',
      width: side,
      viewBox: `0 0 ${side} ${side}`,
      tabindex: 0,
      role: 'application',
      'aria-label': `Heat map of ${title}. Arrow keys move between dyads.`,
      onpointermove: (event) => {
        const [x, y] = d3.pointer(event);
        if (x < margin || y < margin) leave();
        else point(event.currentTarget, [y, x].map((offset) => Math.floor((offset - margin) / cell)));
      },
      onkeydown: (event) => {
        if (!MOVES[event.key] || event.altKey) return;
        event.preventDefault();
        point(event.currentTarget, MOVES[event.key].map((step, axis) => (cursor?.[axis] ?? 0) + step));
      },
      onpointerleave: leave,
      onblur: leave,
    },
    h('g', { transform: `translate(${margin} ${margin}) scale(${cell})` }, paths),
    margin > 0 && [
      h('path', { class: 'gaps', d: ids.map((_, index) => `M${margin} ${margin + index * cell}H${side}M${margin + index * cell} ${margin}V${side}`).join('') }),
      axis(d3.axisLeft(band).tickFormat(label).tickSize(0).tickPadding(6), margin, 0),
      // The columns' axis is one like the rows', turned so that its labels stand upright.
      h('g', { transform: 'rotate(-90)' }, axis(d3.axisRight(band).tickFormat(label).tickSize(0).tickPadding(6), -margin, 0)),
    ],
    cursor && h('rect', { class: 'cursor', x: margin + cursor[1] * cell, y: margin + cursor[0] * cell, width: cell, height: cell }),
  );
  const shown = ids.length < matrix.order.length ? `The ${ids.length} of ${matrix.order.length} units with the largest totals. ` : '';
  return {
    entries: matrix.entries,
    cells: ({ values: [value, lower, upper] }) => (quartiles ? [number(value), interval(lower, upper) || '–'] : [number(value)]),
    figure: [svg, legend([...matrix.scale.legend, { shade: 'none', label: 'no value' }]), h('p', { class: 'muted' }, shown, !undirected && 'Sources are rows, and targets columns.')],
  };
}

// What lies over a painted map, as SVG: names, the outlines of chosen units, and marks.
import d3 from './d3.js';
import { h } from './dom.js';
import { middle } from './geography.js';
import { trace } from './map-paint.js';

const LETTER = 5.8;
const LINE = 14;
const MARK_RADIUS = 9;
const CLEAR_CELLS = 30;
const FEW_UNITS = 60;
const MOST_NAMED_UNITS = 5000;

/** Those that fit their shapes, the first first, and never one over another or over a mark. */
function names(candidates, view, [width, height], taken) {
  return candidates.flatMap(({ name, box, centre = middle(box), style }) => {
    const [x, y] = view.apply(centre);
    const half = (name.length * LETTER) / 2;
    const fits = (box.right - box.left) * view.k > Math.max(2.2 * half, 40) && (box.bottom - box.top) * view.k > 1.6 * LINE;
    const inSight = x > half && x < width - half && y > LINE && y < height - LINE;
    if (!fits || !inSight || taken.some((other) => Math.abs(other.x - x) < other.half + half + 4 && Math.abs(other.y - y) < LINE)) return [];
    taken.push({ x, y, half });
    return [h('text', { class: style, x, y: y + 4 }, name)];
  });
}

/** Numbered marks stand beside their places, so as not to hide a small one, and make way for each other. */
function placeMarks(marks, view) {
  const places = marks.map(({ shape }) => view.apply(middle(shape.box)));
  const placed = [];
  for (const [index, mark] of marks.entries()) {
    const [x, y] = places[index];
    const spots = d3.range(16).map((step) => d3.pointRadial(((step % 8) + 1) * (Math.PI / 4), step < 8 ? 26 : 44)).map(([dx, dy]) => [x + dx, y + dy]);
    const free = ([u, v]) => placed.every((other) => Math.hypot(other.x - u, other.y - v) > 2 * MARK_RADIUS + 1)
      && places.every(([across, down]) => Math.hypot(across - u, down - v) > 2 * MARK_RADIUS);
    const [u, v] = mark.label ? (spots.find(free) ?? spots[0]) : [x, y];
    placed.push({ ...mark, x: u, y: v, from: [x, y], half: MARK_RADIUS });
  }
  return placed;
}

function markOf({ id, label, tone, x, y, from }) {
  return h('g', { class: `mark ${tone}`, 'data-unit': id },
    label
      ? [h('path', { d: `M${from}L${x},${y}` }), h('circle', { cx: x, cy: y, r: MARK_RADIUS }), h('text', { x, y: y + 4 }, label)]
      : h('circle', { class: 'ring', cx: x, cy: y, r: 5 }));
}

/** Provinces are named only from `close` by, where they do not crowd the countries' names. */
export function overlay({ units, entries, outlines, marks }, view, size, close) {
  const { shapes, countries, isGrid } = units.drawing;
  const shapesOf = (id) => units.shapes(id).map((shape) => shapes[shape]);
  const placed = placeMarks(marks.flatMap((mark) => shapesOf(mark.id).slice(0, 1).map((shape) => ({ ...mark, shape }))), view);
  const named = isGrid || units.all.length > MOST_NAMED_UNITS || (!close && countries.length && units.all.length > FEW_UNITS) ? [] : units.all.filter((unit) => unit.shapes.length);
  // A name would hide a cell, so the greatest are kept clear.
  const greatest = isGrid ? entries.slice(0, CLEAR_CELLS).filter(({ shade }) => shade !== 'zero') : [];
  const cells = greatest.flatMap(({ id }) => shapesOf(id)).map(({ box }) => view.apply(middle(box)));
  return [
    outlines.flatMap(({ id, style }) => shapesOf(id).map((shape) => {
      const path = d3.pathRound(1);
      trace(path, shape, view);
      return h('path', { class: style, d: String(path) });
    })),
    names([
      ...countries.map((country) => ({ ...country, style: 'country' })),
      ...named.map(({ name, shapes: [shape] }) => ({ name, box: shapes[shape].box, style: 'name' })),
    ], view, size, [...placed, ...cells.map(([x, y]) => ({ x, y, half: 0 }))]),
    placed.toReversed().map(markOf),
  ];
}

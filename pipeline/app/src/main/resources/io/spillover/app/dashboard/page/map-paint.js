// Paints a map's shapes on a canvas, which stays quick for tens of thousands where SVG does not.
import d3 from './d3.js';

export const POINT_RADIUS = 3.5;
const LEAST_OUTLINED = 7;
// Where less than this share of a grid is not 0, those cells are drawn at least so many pixels wide.
const SPARSE = 0.03;
const LEAST_RARE_CELL = 4;

/** Turns a class of charts.css into its colour under the present theme. */
function palette(parent) {
  const known = new Map();
  return (shade) => {
    if (!known.has(shade)) {
      const probe = parent.appendChild(Object.assign(document.createElement('i'), { className: `probe ${shade}` }));
      known.set(shade, getComputedStyle(probe).color);
      probe.remove();
    }
    return known.get(shade);
  };
}

/** Adds a shape to a canvas path or a d3.path, in pixels. */
export function trace(path, { kind, rings, box }, view) {
  const [x, y] = view.apply([box.left, box.top]);
  if (kind === 'cell') path.rect(x, y, view.applyX(box.right) - x, view.applyY(box.bottom) - y);
  else if (kind === 'point') path.arc(x, y, POINT_RADIUS, 0, 2 * Math.PI);
  else {
    for (const ring of rings) {
      ring.forEach(([u, v], index) => path[index ? 'lineTo' : 'moveTo'](view.applyX(u), view.applyY(v)));
      path.closePath();
    }
  }
}

/** On whole pixels, so that no seam shows, and at least `least` wide, so that no cell vanishes. */
function fillCell(context, box, view, least) {
  const [left, top] = [Math.round(view.applyX(box.left) * devicePixelRatio), Math.round(view.applyY(box.top) * devicePixelRatio)];
  const [right, bottom] = [Math.round(view.applyX(box.right) * devicePixelRatio), Math.round(view.applyY(box.bottom) * devicePixelRatio)];
  const [width, height] = [Math.max(least, right - left), Math.max(least, bottom - top)];
  context.fillRect((left + right - width) >> 1, (top + bottom - height) >> 1, width, height);
}

function paintCountries(context, countries, view, paintOne) {
  context.save();
  context.transform(view.k, 0, 0, view.k, view.x, view.y);
  context.lineWidth = 0.7 / view.k;
  countries.forEach(({ outline }) => paintOne(outline));
  context.restore();
}

/** Cells of one shade that follow each other in a row are one rectangle, which spares most of the painting. */
function runs(cells, owners) {
  const found = [];
  cells.forEach(({ box }, index) => {
    const { shade = 'none', weight } = owners[index] ?? {};
    const last = found.at(-1);
    const follows = last?.shade === shade && last.shape.reach.top === box.top && Math.abs(last.shape.reach.right - box.left) < 1e-6;
    if (follows) {
      last.cells += 1;
      last.shape.reach.right = box.right;
    } else if (shade !== 'none') found.push({ shape: { kind: 'cell', reach: { ...box } }, shade, weight, cells: 1 });
  });
  return found;
}

/** What to paint, given each shape's entry: first the shapes without a value, and last the greatest and the points. */
export function fillsOf({ shapes, isGrid }, owners) {
  const fills = isGrid
    ? runs(shapes, owners)
    : shapes.flatMap((shape, index) => (owners[index] || shape.kind === 'area' ? [{ shape, shade: 'none', ...owners[index] }] : []));
  const level = ({ shape, shade }) => (shape.kind === 'point' ? 3 : ({ none: 0, zero: 1 }[shade] ?? 2));
  return d3.sort(fills, level, (fill) => fill.weight ?? 0);
}

/** `view` takes the plane to pixels. */
export function paint(canvas, { countries, isGrid }, fills, view, [width, height]) {
  Object.assign(canvas, { width: Math.round(width * devicePixelRatio), height: Math.round(height * devicePixelRatio) });
  const context = canvas.getContext('2d');
  const colour = palette(canvas.parentNode);
  const [[left, top], [right, bottom]] = [view.invert([0, 0]), view.invert([width, height])];
  context.scale(devicePixelRatio, devicePixelRatio);
  Object.assign(context, { lineJoin: 'round', fillStyle: colour('none') });
  paintCountries(context, countries, view, (outline) => context.fill(outline, 'evenodd'));

  context.save();
  context.lineWidth = 0.6;
  if (isGrid) context.resetTransform();
  const sparse = isGrid && d3.sum(fills, ({ shade, cells }) => (shade === 'zero' ? 0 : cells)) < SPARSE * d3.sum(fills, ({ cells }) => cells);
  const least = sparse ? Math.round(LEAST_RARE_CELL * devicePixelRatio) : 1;
  let current;
  for (const { shape, shade } of fills) {
    const { kind, reach } = shape;
    if (reach.right < left || reach.left > right || reach.bottom < top || reach.top > bottom) continue;
    if (shade !== current) {
      current = shade;
      context.fillStyle = colour(shade);
      context.strokeStyle = colour(shade === 'none' ? 'coast' : 'seam');
      // A grid's zeros are painted on land alone, or they would hide the coasts.
      context.globalCompositeOperation = isGrid && countries.length && shade === 'zero' ? 'source-atop' : 'source-over';
    }
    if (kind === 'cell') fillCell(context, reach, view, shade === 'zero' ? 1 : least);
    else {
      context.beginPath();
      trace(context, shape, view);
      context.fill('evenodd');
      if (kind === 'point' || (reach.right - reach.left) * view.k > LEAST_OUTLINED) context.stroke();
    }
  }
  context.restore();

  context.strokeStyle = colour('border');
  paintCountries(context, countries, view, (outline) => context.stroke(outline));
}

// A shaded map. Arrow keys step through its units in the order given, and + and − zoom.
import { legend, notice } from './controls.js';
import { h } from './dom.js';
import { count } from './format.js';
import { bounds } from './projection.js';
import { hideTip, showTip, showTipIn } from './tip.js';

const STEPS = { ArrowRight: 1, ArrowDown: 1, ArrowLeft: -1, ArrowUp: -1 };
const MAX_ZOOM = 32;
const LEAST_EXTENT = 300;
const UNMAPPED_SHOWN = 12;

// Shared by the views, so that a region stays in sight from one to the next.
const camera = { zoom: 1, centre: null, drag: null };

function middle(box) {
  return [(box.left + box.right) / 2, (box.top + box.bottom) / 2];
}

/** The part of the plane in sight: unzoomed, the study's own units with a margin. */
function frame({ all, drawing }) {
  const boxes = all.flatMap((unit) => unit.shapes).map((shape) => drawing.shapes[shape].box);
  const box = bounds(boxes.flatMap(({ left, right, top, bottom }) => [[left, top], [right, bottom]]));
  const tall = Math.max(box.bottom - box.top, LEAST_EXTENT) * 1.08;
  const width = Math.max((box.right - box.left) * 1.03, tall * 1.5) / camera.zoom;
  const height = Math.max(tall / camera.zoom, width / 2.4);
  const [x, y] = camera.centre ?? middle(box);
  return { x, y, width, height, viewBox: [x - width / 2, y - height / 2, width, height].join(' ') };
}

function figure(shape, radius, props) {
  if (shape.path) return h('path', { d: shape.path, ...props });
  return h('circle', { cx: shape.box.left, cy: shape.box.top, r: radius, ...props });
}

/** `entries` are ranked, each with `id`, `shade` and the `lines` of its tooltip. */
export function choropleth(page, { title, entries, classes, chosen, choose }) {
  const { units } = page;
  const { shapes, credit } = units.drawing;
  const sight = frame(units);
  const radius = sight.width / 330;
  const owners = new Map(entries.flatMap((entry) => units.shapes(entry.id).map((shape) => [shape, entry])));
  const placed = entries.filter((entry) => units.shapes(entry.id).length);
  const centreOf = (id) => units.shapes(id).map((shape) => middle(shapes[shape].box))[0];

  const zoom = (factor) => {
    const fresh = camera.zoom === 1;
    camera.zoom = Math.min(MAX_ZOOM, Math.max(1, camera.zoom * factor));
    camera.centre = camera.zoom === 1 ? null : (fresh && centreOf(chosen)) || [sight.x, sight.y];
    page.redraw();
  };
  const onkeydown = (event) => {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    if (event.key === '+' || event.key === '-') zoom(event.key === '+' ? 2 : 0.5);
    if (!STEPS[event.key] || !placed.length) return;
    event.preventDefault();
    const next = placed.at((placed.findIndex((entry) => entry.id === chosen) + STEPS[event.key]) % placed.length);
    if (camera.zoom > 1) camera.centre = centreOf(next.id);
    choose(next.id);
    page.redraw();
    showTipIn(event.currentTarget, ...centreOf(next.id), next.lines);
  };
  const onpointermove = (event) => {
    if (camera.zoom > 1 && camera.drag && event.buttons) {
      const scale = event.currentTarget.getScreenCTM().a;
      const [dx, dy] = [event.clientX - camera.drag.x, event.clientY - camera.drag.y];
      camera.drag.moved ||= Math.hypot(dx, dy) > 4;
      camera.centre = [camera.drag.from.x - dx / scale, camera.drag.from.y - dy / scale];
      page.redraw();
    }
    const entry = entries.find(({ id }) => id === event.target.dataset.unit);
    if (entry) showTip(event.clientX, event.clientY, entry.lines);
    else hideTip();
  };

  const drawn = shapes
    .map((shape, index) => ({ shape, index, entry: owners.get(index) }))
    .filter(({ shape, entry }) => shape.path || entry)
    .sort((one, other) => !one.shape.path - !other.shape.path)
    .map(({ shape, index, entry }) => figure(shape, radius, { key: index, class: entry?.shade ?? 'none', 'data-unit': entry?.id }));
  const svg = h(
    'svg',
    {
      viewBox: sight.viewBox,
      class: camera.zoom > 1 && 'zoomed',
      tabindex: 0,
      role: 'application',
      'aria-label': `Map of ${title}. Arrow keys step through the units; plus and minus zoom.`,
      onkeydown,
      onpointermove,
      onpointerleave: hideTip,
      onblur: hideTip,
      onpointerdown: (event) => (camera.drag = { x: event.clientX, y: event.clientY, from: sight }),
      onclick: ({ target }) => void (target.dataset.unit && !camera.drag?.moved && choose(target.dataset.unit)),
    },
    drawn,
    units.shapes(chosen).map((shape) => figure(shapes[shape], radius, { class: 'outline' })),
  );
  return [
    h('div', { class: 'map' }, svg,
      h('div', { class: 'zoom' },
        h('button', { 'aria-label': 'Zoom in', onclick: () => zoom(2) }, '+'),
        h('button', { 'aria-label': 'Zoom out', onclick: () => zoom(0.5) }, '−'))),
    h('div', { class: 'card-head' },
      legend([...classes, { shade: 'none', label: 'no data' }]),
      h('span', { class: 'aside muted' }, credit)),
    unmapped(entries.filter((entry) => !units.shapes(entry.id).length)),
  ];
}

function unmapped(entries) {
  const ids = entries.slice(0, UNMAPPED_SHOWN).map((entry) => entry.id).join(', ');
  const more = entries.length > UNMAPPED_SHOWN ? ', …' : '';
  return entries.length > 0 && h('p', { class: 'muted unmapped' }, `${count(entries.length, 'unit')} without a shape, in the ranking only: ${ids}${more}`);
}

export function ambiguityNotice({ rivals }) {
  return rivals.length > 0 && notice('warn',
    `The unit ids fit ${rivals.join(' and ')} equally well, so those in doubt have no shape or name. Start Spillover with ${rivals.map((scheme) => `--map-id ${scheme}`).join(' or ')}.`);
}

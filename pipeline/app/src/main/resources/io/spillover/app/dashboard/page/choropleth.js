// A shaded map. Arrow keys step through its units in the order given, and + and − zoom.
import { legend, notice } from './controls.js';
import { h } from './dom.js';
import { count } from './format.js';
import { surfaceOf } from './map-surface.js';
import { hideTip, showTip } from './tip.js';

const STEPS = { ArrowRight: 1, ArrowDown: 1, ArrowLeft: -1, ArrowUp: -1 };
const ZOOMS = { '+': 2, '-': 0.5 };
const UNMAPPED_SHOWN = 12;

/**
 * `entries` are ranked, each with an `id` and a `shade`, and `lines(entry)` is its tooltip. A click calls `open`, which by
 * default chooses the unit. The `related` ids are outlined, and `frame` limits the sight to some. A mark has an `id`, a
 * `tone`, `lines` and perhaps a `label`.
 */
export function choropleth(page, { title, entries, lines, classes, chosen, choose, open = choose, related = [], marks = [], frame, tallest }) {
  const { units } = page;
  const scene = {
    units,
    entries,
    marks,
    frame,
    tallest: tallest ?? Math.min(720, innerHeight * 0.68),
    outlines: [...related.map((id) => ({ id, style: 'related' })), { id: chosen, style: 'outline' }],
  };
  const told = (entry) => [
    units.name(entry.id),
    units.where(entry.id),
    ...(entry.shade ? lines(entry) : []),
    ...marks.filter(({ id }) => id === entry.id).flatMap((mark) => mark.lines),
  ];
  const onkeydown = (event) => {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    const surface = surfaceOf(event.currentTarget);
    if (event.key in ZOOMS) surface.zoomBy(ZOOMS[event.key], chosen);
    if (event.key === 'Enter' && chosen) open(chosen);
    const placed = STEPS[event.key] && choose ? entries.filter((entry) => units.shapes(entry.id).length) : [];
    if (!placed.length) return;
    event.preventDefault();
    const next = placed.at((placed.findIndex((entry) => entry.id === chosen) + STEPS[event.key]) % placed.length);
    choose(next.id);
    page.redraw();
    showTip(...surface.reveal(next.id), told(next));
  };
  const pointed = (event) => surfaceOf(event.currentTarget).entryAt(event);
  const zoomButton = (label, key, sign) =>
    h('button', { 'aria-label': label, onclick: ({ target }) => surfaceOf(target.closest('.map').firstChild).zoomBy(ZOOMS[key], chosen) }, sign);
  return [
    h('div', { class: 'map' },
      h('div', {
        class: 'surface',
        tabindex: 0,
        role: 'application',
        'aria-label': `Map of ${title}. ${choose ? 'Arrow keys step through the units; plus' : 'Plus'} and minus zoom.`,
        draw: (element) => surfaceOf(element).show(scene),
        onkeydown,
        onpointermove: (event) => {
          const entry = pointed(event);
          if (entry) showTip(event.clientX, event.clientY, told(entry));
          else hideTip();
        },
        onpointerleave: hideTip,
        onblur: hideTip,
        onclick: (event) => {
          const entry = pointed(event);
          if (entry) open(entry.id);
        },
      }),
      h('div', { class: 'zoom' }, zoomButton('Zoom in', '+', '+'), zoomButton('Zoom out', '-', '−'))),
    h('div', { class: 'card-head' },
      legend([...classes, { shade: 'none', label: 'no data' }]),
      h('span', { class: 'aside muted' }, units.drawing.credit)),
    !frame && units.all.some((unit) => !unit.shapes.length) && unmapped(entries.filter((entry) => !units.shapes(entry.id).length)),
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

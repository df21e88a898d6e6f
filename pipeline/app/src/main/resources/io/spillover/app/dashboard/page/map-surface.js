// The part of a map that outlives a redraw: its canvas, its zoom, and what lies under the pointer.
import d3 from './d3.js';
import { patch } from './dom.js';
import { holds, middle, union } from './geography.js';
import { overlay } from './map-overlay.js';
import { fillsOf, paint, POINT_RADIUS } from './map-paint.js';

const MAX_ZOOM = 64;
const MARGIN = 10;
const surfaces = new WeakMap();

export function surfaceOf(element) {
  if (!surfaces.has(element)) surfaces.set(element, new Surface(element));
  return surfaces.get(element);
}

class Surface {
  constructor(element) {
    this.selection = d3.select(element);
    this.canvas = this.selection.append('canvas').node();
    this.svg = this.selection.append('svg').attr('aria-hidden', true).node();
    // The wheel and one finger are left to scroll the page, until the reader has zoomed in.
    this.zoom = d3.zoom().scaleExtent([1, MAX_ZOOM])
      .filter((event) => (event.type === 'wheel' ? event.ctrlKey || event.metaKey : !event.button && (this.zoomed || event.touches?.length > 1)))
      .clickDistance(4)
      .on('zoom', () => {
        cancelAnimationFrame(this.request);
        this.request = requestAnimationFrame(() => this.draw());
      });
    this.selection.call(this.zoom).on('dblclick.zoom', null);
  }

  get zoomed() {
    return d3.zoomTransform(this.selection.node()).k > 1;
  }

  /** From the plane to pixels. */
  get view() {
    return d3.zoomTransform(this.selection.node()).translate(this.fit.x, this.fit.y).scale(this.fit.k);
  }

  /** A scene has `units`, ranked `entries`, `outlines`, `marks`, `tallest` in pixels, and perhaps the ids to `frame`. */
  show(scene) {
    const before = this.scene;
    this.scene = scene;
    if (scene.entries !== before?.entries || scene.units !== before?.units) this.fill();
    const reframed = String(scene.frame) !== String(before?.frame);
    if (reframed || scene.units !== before?.units) this.box = this.frame();
    const width = this.selection.node().clientWidth;
    const [wide, tall] = [this.box.right - this.box.left, this.box.bottom - this.box.top];
    const height = Math.round(Math.max(220, Math.min(scene.tallest, (width * tall) / wide + 2 * MARGIN)));
    const [x, y] = middle(this.box);
    this.size = [width, height];
    this.fit = d3.zoomIdentity.translate(width / 2, height / 2).scale(Math.min((width - 2 * MARGIN) / wide, (height - 2 * MARGIN) / tall)).translate(-x, -y);
    this.selection.style('height', `${height}px`);
    this.zoom.extent([[0, 0], this.size]).translateExtent([[0, 0], this.size]);
    if (reframed) this.selection.call(this.zoom.transform, d3.zoomIdentity);
    this.draw();
  }

  /** The units to frame, with some of their surroundings if they are few. */
  frame() {
    const { units, frame } = this.scene;
    const { shapes, isGrid } = units.drawing;
    const whole = union(shapes.map((shape) => shape.box));
    const framed = () => (frame ? frame.flatMap(units.shapes) : units.all.flatMap((unit) => unit.shapes));
    const box = isGrid && !frame ? whole : union(framed().map((shape) => shapes[shape].box));
    const extent = Math.max(box.right - box.left, box.bottom - box.top);
    const least = Math.max(whole.right - whole.left, whole.bottom - whole.top) / 30 || 1;
    const pad = Math.max(least - extent, frame ? extent * 0.6 : extent / 100) / 2;
    return { left: box.left - pad, right: box.right + pad, top: box.top - pad, bottom: box.bottom + pad };
  }

  fill() {
    const { units, entries } = this.scene;
    this.owners = new Array(units.drawing.shapes.length);
    for (const entry of entries) {
      for (const shape of units.shapes(entry.id)) this.owners[shape] = entry;
    }
    this.fills = fillsOf(units.drawing, this.owners);
    this.painted = null;
  }

  draw() {
    const { view, size, scene } = this;
    const state = [view, size, devicePixelRatio, getComputedStyle(this.canvas).color].join();
    if (state !== this.painted) {
      const start = performance.now();
      paint(this.canvas, scene.units.drawing, this.fills, view, size);
      // For the browser's profiler, and for the benchmark of the page.
      performance.clearMeasures('map');
      performance.measure('map', { start });
    }
    this.painted = state;
    this.selection.classed('zoomed', this.zoomed);
    patch(this.svg, overlay(scene, view, size, this.zoomed || scene.frame));
  }

  /** The entry under a pointer event, if any. */
  entryAt(event) {
    const marked = event.target.closest('[data-unit]')?.dataset.unit;
    if (marked) return this.scene.entries.find(({ id }) => id === marked) ?? { id: marked };
    const { view } = this;
    const point = view.invert(d3.pointer(event, this.selection.node()));
    const { shapes } = this.scene.units.drawing;
    const near = shapes.findIndex(({ kind, box }, index) =>
      kind === 'point' && this.owners[index] && Math.hypot(box.left - point[0], box.top - point[1]) * view.k < POINT_RADIUS + 2);
    const within = ({ rings, reach }, index) =>
      this.owners[index] && holds(reach, point) && (!rings || rings.filter((ring) => d3.polygonContains(ring, point)).length % 2 === 1);
    return this.owners[near < 0 ? shapes.findIndex(within) : near];
  }

  /** A unit's place in the frame before any zoom. */
  placeOf(id) {
    const { units } = this.scene;
    return units.shapes(id).map((shape) => this.fit.apply(middle(units.drawing.shapes[shape].box)))[0];
  }

  /** Brings a unit into sight, and returns its place in the window. */
  reveal(id) {
    this.selection.call(this.zoom.translateTo, ...this.placeOf(id));
    const [x, y] = d3.zoomTransform(this.selection.node()).apply(this.placeOf(id));
    const { left, top } = this.canvas.getBoundingClientRect();
    return [left + x, top + y];
  }

  /** The first step closes in on the chosen unit. */
  zoomBy(factor, chosen) {
    const place = !this.zoomed && this.placeOf(chosen);
    this.selection.call(this.zoom.scaleBy, factor);
    if (place) this.selection.call(this.zoom.translateTo, ...place);
  }
}

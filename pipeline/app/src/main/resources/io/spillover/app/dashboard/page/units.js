// The study's units: their readable names, and their shapes on the map.
import { get } from './api.js';
import { position } from './format.js';
import { layOut } from './geography.js';

let drawing = null;

async function loadDrawing() {
  const [map, world] = await Promise.all([get('map'), get('borders')]);
  return { ...layOut(map, map.world ? null : world), isGrid: map.grid != null };
}

export async function loadUnits() {
  const [match, loaded] = await Promise.all([get('units'), drawing ?? loadDrawing()]);
  drawing = loaded;
  const byId = new Map();
  match.units.forEach((unit) => byId.set(unit.id, unit));
  const name = (id) => byId.get(id)?.name ?? id;
  const shapes = (id) => byId.get(id)?.shapes ?? [];
  // A grid's cells have this in their names.
  const whereabouts = (id) => {
    const place = shapes(id).length && !drawing.isGrid ? drawing.locate(shapes(id)[0]) : null;
    return place ? [place.country !== name(id) && place.country, name(id) === id && position(place.position)].filter(Boolean).join(' ') : '';
  };
  return {
    all: match.units,
    rivals: match.rivals,
    drawing: match.units.some((unit) => unit.shapes.length) ? drawing : null,
    has: (id) => byId.has(id),
    name,
    shapes,
    /** The country of a province, and the position too of a shape that has no name. */
    where: (id) => (byId.has(id) ? (byId.get(id).where ??= whereabouts(id)) : ''),
    dyadName: (source, target, undirected) => `${name(source)} ${undirected ? '–' : '→'} ${name(target)}`,
  };
}

// The study's units: their readable names, and their shapes on the map.
import { get } from './api.js';
import { project } from './projection.js';

let drawing = null;

export async function loadUnits() {
  const match = await get('units');
  const mapped = match.units.some((unit) => unit.shapes.length);
  if (mapped && !drawing) {
    const map = await get('map');
    drawing = { credit: map.credit, shapes: project(map.shapes) };
  }
  const byId = new Map(match.units.map((unit) => [unit.id, unit]));
  const name = (id) => byId.get(id)?.name ?? id;
  return {
    all: match.units,
    rivals: match.rivals,
    drawing: mapped ? drawing : null,
    name,
    shapes: (id) => byId.get(id)?.shapes ?? [],
    dyadName: (source, target, undirected) => `${name(source)} ${undirected ? '–' : '→'} ${name(target)}`,
  };
}

// Lays a map out on a plane: the shapes of its units, and the countries that lie beneath them.
import d3 from './d3.js';

const SCALE = 1000;
const WIDEST_REGION = 150;
// In degrees. The countries' outlines are too coarse for a smaller map, and for a place this near a border.
const LEAST_SPAN = 2;
const BORDER_DOUBT = 0.15;

const scratch = new OffscreenCanvas(1, 1).getContext('2d');

export function middle(box) {
  return [(box.left + box.right) / 2, (box.top + box.bottom) / 2];
}

export function union(boxes) {
  const whole = { left: Infinity, right: -Infinity, top: Infinity, bottom: -Infinity };
  for (const box of boxes) {
    whole.left = Math.min(whole.left, box.left);
    whole.right = Math.max(whole.right, box.right);
    whole.top = Math.min(whole.top, box.top);
    whole.bottom = Math.max(whole.bottom, box.bottom);
  }
  return whole;
}

export function holds(box, [x, y]) {
  return x >= box.left && x <= box.right && y >= box.top && y <= box.bottom;
}

function boxOf(points) {
  let [left, right, top, bottom] = [Infinity, -Infinity, Infinity, -Infinity];
  for (const { 0: x, 1: y } of points) {
    left = Math.min(left, x);
    right = Math.max(right, x);
    top = Math.min(top, y);
    bottom = Math.max(bottom, y);
  }
  return { left, right, top, bottom };
}

function area(box) {
  return (box.right - box.left) * (box.bottom - box.top);
}

function polygonsOf({ type, coordinates }) {
  return { Point: [[[coordinates]]], Polygon: [coordinates] }[type] ?? coordinates;
}

/** The narrower of two readings of some longitudes: as they are, or running on past 180° E. */
function longitudes(values) {
  const [plain, shifted] = [d3.extent(values), d3.extent(values, (value) => (value < 0 ? value + 360 : value))];
  return shifted[1] - shifted[0] < (plain[1] - plain[0]) / 2 ? shifted : plain;
}

/** Both projections keep areas true, as a shaded map needs. Null if the coordinates are no degrees. */
function projectionFor(boxes) {
  const { left, right, top: south, bottom: north } = union(boxes);
  if (left < -181 || right > 361 || south < -91 || north > 91) return null;
  const [west, east] = longitudes(boxes.flatMap((box) => [box.left, box.right]));
  const projection = east - west > WIDEST_REGION
    ? d3.geoEqualEarth().rotate([east - west < 300 || east > 181 ? -(west + east) / 2 : 0, 0])
    : d3.geoAzimuthalEqualArea().rotate([-(west + east) / 2, -(south + north) / 2]).clipAngle(120);
  return { projection: projection.scale(SCALE), span: Math.max(east - west, north - south) };
}

/** Vertex by vertex, since d3 would read a ring that is wound the other way as the rest of the globe. */
function areas(features) {
  const rings = features.map(({ geometry }) => polygonsOf(geometry).flat());
  const { projection, span } = projectionFor(rings.flat().map(boxOf)) ?? {};
  const project = projection ?? d3.geoIdentity().reflectY(true);
  const shapes = rings.map((own, index) => {
    const placed = own.map((ring) => ring.map(project));
    const boxes = placed.map(boxOf);
    return { kind: features[index].geometry.type === 'Point' ? 'point' : 'area', rings: placed, reach: union(boxes), box: d3.greatest(boxes, area) };
  });
  return { shapes, projection, span };
}

/** Cells stay rectangles, in their true proportions at the middle latitude. */
function cells({ size, cells: numbers }) {
  const columns = Math.round(360 / size);
  const [columnOf, rowOf] = [(cell) => cell % columns, (cell) => Math.floor(cell / columns)];
  const longitudeOf = new Map([...new Set(numbers.map(columnOf))].map((column) => [column, (column + 0.5) * size - 180]));
  const latitudeOf = new Map([...new Set(numbers.map(rowOf))].map((row) => [row, (row + 0.5) * size - 90]));
  const [west, east] = longitudes([...longitudeOf.values()]);
  const [south, north] = d3.extent(latitudeOf.values());
  const squeeze = Math.cos((((south + north) / 2) * Math.PI) / 180);
  const raw = Object.assign((x, y) => [x * squeeze, y], { invert: (x, y) => [x / squeeze, y] });
  const projection = d3.geoProjection(raw).rotate([-(west + east) / 2, 0]).scale(SCALE);
  const half = (SCALE * size * Math.PI) / 360;
  // Columns and rows are straight, so each is projected once.
  const xOf = new Map([...longitudeOf].map(([column, longitude]) => [column, projection([longitude, 0])[0]]));
  const yOf = new Map([...latitudeOf].map(([row, latitude]) => [row, projection([0, latitude])[1]]));
  const shapes = numbers.map((cell) => {
    const x = xOf.get(columnOf(cell));
    const y = yOf.get(rowOf(cell));
    const box = { left: x - half * squeeze, right: x + half * squeeze, top: y - half, bottom: y + half };
    return { kind: 'cell', reach: box, box };
  });
  return { shapes, projection, span: Math.max(east - west, north - south) + size };
}

function countries(features, projection) {
  const path = d3.geoPath(projection.precision(0));
  return features.filter(({ geometry }) => geometry.type !== 'Point').flatMap(({ name, geometry }) => {
    const parts = polygonsOf(geometry)
      .map((rings) => (d3.geoArea({ type: 'Polygon', coordinates: rings }) > 2 * Math.PI ? rings.map((ring) => ring.toReversed()) : rings))
      .map((coordinates) => ({ type: 'Polygon', coordinates }));
    const mainland = parts.length > 1 ? d3.greatest(parts, d3.geoArea) : parts[0];
    const outline = new Path2D();
    d3.geoPath(projection, outline)({ type: 'GeometryCollection', geometries: parts });
    const box = boxOf(path.bounds(mainland));
    return Number.isFinite(box.left) ? [{ name, outline, box, centre: path.centroid(mainland) }] : [];
  });
}

/**
 * Each of the `shapes` has a `kind` (area, cell or point), the `box` of its mainland, and the `reach` of all its `rings`.
 * `world` is null if the map is the world's countries itself.
 */
export function layOut(map, world) {
  const { shapes, projection, span } = map.grid ? cells(map.grid) : areas(map.shapes);
  const beneath = world && span >= LEAST_SPAN ? countries(world.shapes, projection) : [];
  const countryAt = (position) => beneath.find(({ outline }) => scratch.isPointInPath(outline, ...projection(position), 'evenodd'))?.name;
  return {
    shapes,
    countries: beneath,
    credit: beneath.length ? world.credit : map.credit,
    /** A shape's longitude and latitude, and its country where that is beyond doubt. */
    locate(shape) {
      if (!beneath.length) return null;
      const [x, y] = projection.invert(middle(shapes[shape].box));
      const around = [[0, 0], [1, 0], [-1, 0], [0, 1], [0, -1]].map(([east, north]) => countryAt([x + east * BORDER_DOUBT, y + north * BORDER_DOUBT]));
      return { position: [x, y], country: around.every((name) => !name || name === around[0]) ? around[0] : undefined };
    },
  };
}

// Turns GeoJSON geometries into SVG paths.

const RADIANS = Math.PI / 180;
const SIZE = 10_000;

/** Equal Earth (Šavrič, Patterson and Jenny, 2018). It keeps areas true, as a shaded map needs. */
function equalEarth([longitude, latitude]) {
  const [a, b, c, d] = [1.340264, -0.081106, 0.000893, 0.003796];
  const m = Math.sqrt(3) / 2;
  const t = Math.asin(m * Math.sin(latitude * RADIANS));
  const slope = a + 3 * b * t ** 2 + 7 * c * t ** 6 + 9 * d * t ** 8;
  return [(longitude * RADIANS * Math.cos(t)) / (m * slope), -(a * t + b * t ** 3 + c * t ** 7 + d * t ** 9)];
}

export function bounds(points) {
  const box = { left: Infinity, right: -Infinity, top: Infinity, bottom: -Infinity };
  for (const [x, y] of points) {
    box.left = Math.min(box.left, x);
    box.right = Math.max(box.right, x);
    box.top = Math.min(box.top, y);
    box.bottom = Math.max(box.bottom, y);
  }
  return box;
}

function projectionFor({ left, right, top, bottom }) {
  const degrees = left >= -181 && right <= 361 && top >= -91 && bottom <= 91;
  if (degrees && right - left > 150) return equalEarth;
  const squeeze = degrees ? Math.cos(((top + bottom) / 2) * RADIANS) : 1;
  return ([x, y]) => [x * squeeze, -y];
}

function ringsOf({ type, coordinates }) {
  if (type === 'Point') return [[coordinates]];
  return type === 'Polygon' ? coordinates : coordinates.flat();
}

/** For each shape: its name, a `path` unless it is a point, and the `box` of its mainland. */
export function project(shapes) {
  const rings = shapes.map((shape) => ringsOf(shape.geometry));
  const projection = projectionFor(bounds(rings.flat(2)));
  const flat = rings.map((shape) => shape.map((ring) => ring.map(projection)));
  const whole = bounds(flat.flat(2));
  const scale = SIZE / (Math.max(whole.right - whole.left, whole.bottom - whole.top) || 1);
  const place = ([x, y]) => [Math.round((x - whole.left) * scale), Math.round((y - whole.top) * scale)];
  const area = (box) => (box.right - box.left) * (box.bottom - box.top);
  return flat.map((shape, index) => {
    const placed = shape.map((ring) => ring.map(place));
    return {
      name: shapes[index].name,
      path: shapes[index].geometry.type === 'Point' ? null : placed.map((ring) => `M${ring.join(' ')}Z`).join(''),
      box: placed.map(bounds).sort((one, other) => area(other) - area(one))[0] ?? bounds([[0, 0]]),
    };
  });
}

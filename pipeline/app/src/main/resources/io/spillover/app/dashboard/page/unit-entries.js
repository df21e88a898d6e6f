// Turns a grid about units into what the map and the ranking show: ranked `entries`, and their `cells` and `lines` of text.
// A text is made only for an entry that is shown, since there may be 65,000.
import { interval, number, percent, signed } from './format.js';
import { byWeight } from './ranking.js';
import { classify, PROBABILITY_SCALE } from './shades.js';

const SPOTS = {
  hot: { shade: 'hot', label: 'hot spot' },
  cold: { shade: 'fall-3', label: 'cold spot' },
  high: { shade: 'rise-2', label: 'high among low' },
  low: { shade: 'fall-1', label: 'low among high' },
  alike: { shade: 'hot', label: 'like its neighbours' },
  unlike: { shade: 'fall-1', label: 'unlike its neighbours' },
  none: { shade: 'zero', label: 'not significant' },
};
const ZERO = [0];
const shaded = new WeakMap();

/** The values of each unit. With `absentIsZero`, one of the `ids` that existed and has no row has 0. */
export function valuesByUnit(ids, grid, absentIsZero) {
  const rows = new Map();
  if (absentIsZero && !grid.problem) (grid.existing ?? ids).forEach((id) => rows.set(id, ZERO));
  grid.rows.forEach((row) => rows.set(row.unit, row.values));
  return rows;
}

function valueEntries(units, { layer, grid, column }) {
  const entries = Array.from(valuesByUnit(units.all.map(({ id }) => id), grid, layer.absent_is_zero), ([id, values]) => ({ id, values, weight: values[column], shade: 'none' }));
  const [scale, text] = layer.kind === 'exceedances' ? [PROBABILITY_SCALE, percent] : [classify(entries.map((entry) => entry.weight)), number];
  entries.forEach((entry) => (entry.shade = scale.shade(entry.weight)));
  return {
    headings: [layer.kind === 'exceedances' ? 'Chance' : 'Value'],
    classes: scale.legend,
    entries: entries.sort(byWeight),
    cells: ({ weight }) => [text(weight)],
    lines: ({ weight, values }) => {
      const range = interval(values[grid.columns.indexOf('p05')], values[grid.columns.indexOf('p95')]);
      return [text(weight), range && `90% range: ${range}`];
    },
  };
}

/** A scenario's responses, the largest in either direction first. */
export function effectEntries(grid) {
  if (shaded.has(grid)) return shaded.get(grid);
  const scale = classify(grid.rows.map((row) => row.values[0]), true);
  const entries = grid.rows.map(({ unit, values }) => ({ id: unit, values, weight: Math.abs(values[0] ?? 0), shade: scale.shade(values[0]) }));
  return shaded.set(grid, {
    headings: ['Change'],
    classes: scale.legend,
    entries: entries.sort(byWeight),
    cells: ({ values: [effect] }) => [signed(effect)],
    lines: ({ values: [effect, lower, , upper] }) => [signed(effect), upper != null && `Middle half of draws: ${interval(lower, upper)}`],
  }).get(grid);
}

function spotOf([statistic, expected, , pValue, deviation], level) {
  if (pValue == null || pValue >= 1 - level) return SPOTS.none;
  const alike = statistic > expected;
  if (deviation == null) return alike ? SPOTS.alike : SPOTS.unlike;
  if (alike) return deviation > 0 ? SPOTS.hot : SPOTS.cold;
  return deviation > 0 ? SPOTS.high : SPOTS.low;
}

function hotSpotEntries(grid, level) {
  const local = grid.rows.filter((row) => row.unit != null);
  const entries = local.map(({ unit, values }) => ({ id: unit, values, weight: values[0], shade: spotOf(values, level).shade }));
  const told = local.some((row) => row.values[4] != null);
  const overall = grid.rows.find((row) => row.unit == null)?.values;
  return {
    headings: ['Local I', 'p'],
    classes: (told ? ['hot', 'high', 'low', 'cold', 'none'] : ['alike', 'unlike', 'none']).map((spot) => SPOTS[spot]),
    entries: entries.sort(byWeight),
    cells: ({ values }) => [number(values[0]), number(values[3])],
    lines: ({ values }) => [spotOf(values, level).label, `Local I ${number(values[0])}, p ${number(values[3])}`],
    remark: overall && `Global Moran's I ${number(overall[0])} (p ${number(overall[3])}). Units are shaded at p < ${number(1 - level)}, not adjusted for their number.`,
  };
}

/** For a layer as `loadLayer` gives it. The same grid gives the same entries, so that the map is not painted again. */
export function layerEntries({ units, overview }, chosen) {
  const { layer, grid, column } = chosen;
  if (layer.kind === 'scenarios') return effectEntries(grid);
  if (shaded.get(grid)?.column !== column || shaded.get(grid).units !== units) {
    shaded.set(grid, { column, units, ...(layer.kind === 'moran' ? hotSpotEntries(grid, overview.level) : valueEntries(units, chosen)) });
  }
  return shaded.get(grid);
}

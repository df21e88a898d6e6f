// Turns a grid about units into what the map and the ranking show.
import { interval, number, signed } from './format.js';
import { byWeight } from './ranking.js';
import { classify } from './shades.js';

const SPOTS = {
  hot: { shade: 'hot', label: 'hot spot' },
  cold: { shade: 'fall-3', label: 'cold spot' },
  high: { shade: 'rise-2', label: 'high among low' },
  low: { shade: 'fall-1', label: 'low among high' },
  alike: { shade: 'hot', label: 'like its neighbours' },
  unlike: { shade: 'fall-1', label: 'unlike its neighbours' },
  none: { shade: 'zero', label: 'not significant' },
};

function entry(units, id, shade, weight, cells, ...lines) {
  return { id, name: units.name(id), shade, weight, cells, lines: [units.name(id), ...lines] };
}

/** With `absentIsZero`, units that existed and have no row count as 0. */
export function valueEntries(units, grid, column, absentIsZero) {
  const rows = new Map(absentIsZero && !grid.problem ? (grid.existing ?? units.all.map((unit) => unit.id)).map((id) => [id, [0]]) : []);
  grid.rows.forEach((row) => rows.set(row.unit, row.values));
  const scale = classify([...rows.values()].map((values) => values[column]));
  const entries = [...rows].map(([id, values]) => {
    const value = values[column];
    const range = interval(values[grid.columns.indexOf('p05')], values[grid.columns.indexOf('p95')]);
    return entry(units, id, scale.shade(value), value, [number(value)], number(value), range && `90% range: ${range}`);
  });
  return { headings: ['Value'], classes: scale.legend, entries: entries.sort(byWeight) };
}

/** A scenario's responses, the largest in either direction first. */
export function effectEntries(units, grid) {
  const scale = classify(grid.rows.map((row) => row.values[0]), true);
  const entries = grid.rows.map(({ unit, values: [effect, lower, , upper] }) => {
    const range = interval(lower, upper);
    return entry(units, unit, scale.shade(effect), Math.abs(effect ?? 0), [signed(effect)], signed(effect), range && `Middle half of draws: ${range}`);
  });
  return { headings: ['Change'], classes: scale.legend, entries: entries.sort(byWeight) };
}

function spotOf([statistic, expected, , pValue, deviation], level) {
  if (pValue == null || pValue >= 1 - level) return SPOTS.none;
  const alike = statistic > expected;
  if (deviation == null) return alike ? SPOTS.alike : SPOTS.unlike;
  if (alike) return deviation > 0 ? SPOTS.hot : SPOTS.cold;
  return deviation > 0 ? SPOTS.high : SPOTS.low;
}

export function hotSpotEntries(units, grid, level) {
  const local = grid.rows.filter((row) => row.unit != null);
  const entries = local.map(({ unit, values }) => {
    const [statistic, , , pValue] = values;
    const { shade, label } = spotOf(values, level);
    return entry(units, unit, shade, statistic, [number(statistic), number(pValue)], label, `Local I ${number(statistic)}, p ${number(pValue)}`);
  });
  const told = local.some((row) => row.values[4] != null);
  const overall = grid.rows.find((row) => row.unit == null)?.values;
  return {
    headings: ['Local I', 'p'],
    classes: (told ? ['hot', 'high', 'low', 'cold', 'none'] : ['alike', 'unlike', 'none']).map((spot) => SPOTS[spot]),
    entries: entries.sort(byWeight),
    remark: overall && `Global Moran's I ${number(overall[0])} (p ${number(overall[3])}). Units are shaded at p < ${number(1 - level)}, not adjusted for their number.`,
  };
}

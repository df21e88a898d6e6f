// A ranked table with a search box. It is the map's equal for a keyboard or a screen reader.
import { card, search, swatch, tableHead, unitLabel } from './controls.js';
import { h } from './dom.js';
import { count } from './format.js';

const MOST_ROWS = 1000;

/** `entries` are ranked, each with an `id`, a `shade` and for a dyad a `name`. `cells(entry)` has a text for each heading. */
export function ranking(page, { noun, headings, entries, cells, chosen, choose, rows = 10 }) {
  const { units } = page;
  const wanted = (page.params.find ?? '').trim().toLowerCase();
  const matches = ({ id, name = units.name(id) }) => name.toLowerCase().includes(wanted) || id.toLowerCase().includes(wanted);
  const found = [...entries.keys()].filter((place) => !wanted || matches(entries[place]));
  const expanded = page.params.rows === 'all';
  const row = (place) => {
    const entry = entries[place];
    const label = [swatch(entry.shade), entry.name ?? unitLabel(units, entry.id)];
    return h('tr', { key: entry.id, class: entry.id === chosen && 'chosen' },
      h('td', { class: 'rank' }, place + 1),
      h('th', { scope: 'row' }, choose ? h('button', { class: 'plain', 'aria-current': entry.id === chosen, onclick: () => choose(entry.id) }, label) : label),
      cells(entry).map((text) => h('td', { class: 'number' }, text)));
  };
  const more = found.length > MOST_ROWS ? `Show the first ${count(MOST_ROWS, noun)}` : `Show all ${found.length}`;
  return card('Ranking', count(entries.length, noun),
    search(page, 'find', `Find a ${noun}`),
    h('div', { class: 'scroll' },
      h('table', { class: 'ranking' },
        tableHead(['#', 'Name', ...headings], 2),
        h('tbody', null, found.slice(0, expanded ? MOST_ROWS : rows).map(row)))),
    !found.length && h('p', { class: 'muted' }, wanted ? `No ${noun} matches.` : `No ${noun} has a value.`),
    found.length > rows &&
      h('button', { class: 'plain link', onclick: () => page.set({ rows: expanded ? '' : 'all' }) }, expanded ? 'Show fewer' : more));
}

/** Greatest first, and missing values last. */
export function byWeight(one, other) {
  return (other.weight ?? -Number.MAX_VALUE) - (one.weight ?? -Number.MAX_VALUE);
}

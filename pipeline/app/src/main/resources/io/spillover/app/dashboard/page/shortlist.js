// A few units or dyads, each with a bar and some figures, and a link to its page.
import { tableHead, unitLink } from './controls.js';
import d3 from './d3.js';
import { h } from './dom.js';

/** Each row has an `id` or a `name`, a `size` for its bar, and a text in `cells` for each heading. A full bar is `most`. */
export function shortlist({ units }, { headings, rows, shade, most = d3.max(rows, (row) => row.size) }) {
  const length = d3.scaleLinear([0, most || 1], [0, 100]).unknown(0);
  return h('table', { class: 'shortlist' },
    tableHead(['Name', ...headings]),
    h('tbody', null, rows.map(({ id, name, size, cells }) =>
      h('tr', null,
        h('th', { scope: 'row' },
          name ?? unitLink(units, id),
          h('svg', { class: `bar ${shade}`, 'aria-hidden': 'true' }, h('rect', { width: `${Math.max(0, length(size))}%`, height: '100%', rx: 1.5 }))),
        cells.map((text) => h('td', { class: 'number' }, text))))));
}

// The small parts that every view is made of.
import { address } from './api.js';
import { h } from './dom.js';
import { unitAddress } from './route.js';

/** The wanted choice if it is still on offer, or else the first. */
export function pick(wanted, offered) {
  return offered.includes(wanted) ? wanted : offered[0];
}

export function distinct(rows, property) {
  return [...new Set(rows.map((row) => row[property]))];
}

export function field(label, control) {
  return h('label', { class: 'field', key: label }, h('span', null, label), control);
}

/** Each choice is a text, or a value and its text. */
export function options(choices) {
  return choices
    .map((choice) => (Array.isArray(choice) ? choice : [choice, choice]))
    .map(([value, text]) => h('option', { key: value, value }, text));
}

/** A menu that sets the view's parameter `name`. */
export function menu(page, label, name, value, choices) {
  return field(label, h('select', { name, value, onchange: (event) => page.set({ [name]: event.target.value }) }, options(choices)));
}

export function search(page, name, label) {
  return h('input', {
    type: 'search',
    name,
    placeholder: label,
    'aria-label': label,
    value: page.params[name] ?? '',
    oninput: (event) => page.set({ [name]: event.target.value }),
  });
}

/** How many of the latest periods to show: a value for the routes' `last`, and its menu. */
export function span(page) {
  const choice = pick(page.params.last, ['120', '24', '600', 'all']);
  const choices = [['24', 'Last 24'], ['120', 'Last 120'], ['600', 'Last 600'], ['all', 'All']];
  return {
    last: choice === 'all' ? null : choice,
    menu: page.overview.frequency !== 'all' && menu(page, 'Periods', 'last', choice, choices),
  };
}

export function download(route, parameters, label = 'Download CSV') {
  return h('a', { key: route, class: 'download', href: address(`${route}.csv`, parameters), download: '' }, label);
}

export function toolbar(...controls) {
  return h('div', { class: 'toolbar' }, controls);
}

export function card(title, aside, ...content) {
  return h('section', { class: 'card' }, cardHead(title, aside), content);
}

export function cardHead(title, aside) {
  return h('div', { class: 'card-head' }, h('h2', null, title), aside && h('div', { class: 'aside muted' }, aside));
}

/** Tones are good, warn, bad and quiet. */
export function badge(tone, text) {
  return h('span', { class: `badge ${tone}` }, text);
}

export function stateBadge(state) {
  return badge(state === 'final' ? 'quiet' : 'warn', state);
}

export function notice(tone, text) {
  return text ? h('p', { class: `notice ${tone}`, role: tone === 'bad' && 'alert' }, text) : null;
}

export function empty(title, advice) {
  return h('div', { class: 'card empty' }, h('h2', null, title), h('p', null, advice));
}

export function swatch(shade) {
  return h('span', { class: `swatch ${shade}` });
}

/** A unit's name, and after it where it lies if the name leaves that open. */
export function unitLabel(units, id) {
  return [units.name(id), units.where(id) && h('span', { class: 'muted' }, ` ${units.where(id)}`)];
}

export function unitLink(units, id) {
  return h('a', { class: 'unit', href: unitAddress(id) }, unitLabel(units, id));
}

export function legend(entries) {
  return h('ul', { class: 'legend', 'aria-label': 'Legend' }, entries.map(({ shade, label }) => h('li', null, swatch(shade), label)));
}

/** Headings for a table whose first `textColumns` columns hold text, and the rest numbers. */
export function tableHead(headings, textColumns = 1) {
  return h('thead', null, h('tr', null, headings.map((text, column) => h('th', { scope: 'col', class: column >= textColumns && 'number' }, text))));
}

import { card, download, empty, notice, toolbar } from './controls.js';
import { h } from './dom.js';
import { count, words } from './format.js';

export const title = 'Warnings';

/** The overview has them already. */
export async function load() {
  return {};
}

/** What is wrong with one series or result, to stand beside its numbers. */
export function warningNotices({ overview }, subject, name) {
  return overview.warnings.filter((one) => one.subject === subject && one.name === name).map(({ text }) => notice('warn', text));
}

export function render({ overview: { warnings } }) {
  if (!warnings.length) return empty('No warnings', 'Ids that match nothing, missing periods and units without neighbours would appear here.');
  return [
    toolbar(download('warnings', {})),
    h('div', { class: 'stack' }, [...Map.groupBy(warnings, ({ subject, name }) => `${name} (${subject})`)].map(([about, own]) =>
      card(about, count(own.length, 'warning'), own.map(({ code, text }) => notice('warn', [h('b', null, `${words(code)}. `), text]))))),
  ];
}

// What surrounds every view: the study's name, the state of the connection, the theme and the tabs.
import { notice, options } from './controls.js';
import { h } from './dom.js';
import { linkTo } from './route.js';

const THEME = 'spillover-theme';
const root = document.documentElement;

// Storage throws where the browser blocks it; the choice then lasts until the page is left.
function withStorage(use) {
  try {
    return use(localStorage);
  } catch {
    return null;
  }
}

root.dataset.theme = withStorage((storage) => storage.getItem(THEME)) ?? 'auto';

function themeMenu(redraw) {
  const onchange = ({ target }) => {
    root.dataset.theme = target.value;
    withStorage((storage) => storage.setItem(THEME, target.value));
    redraw();
  };
  return h('select', { name: 'theme', 'aria-label': 'Theme', value: root.dataset.theme, onchange }, options([['auto', 'Auto'], ['light', 'Light'], ['dark', 'Dark']]));
}

function connection(overview, offline) {
  if (offline) return ['bad', 'Offline'];
  if (overview?.status.problem) return ['bad', 'Stalled'];
  if (overview?.from_files) return ['quiet', 'From files'];
  return !overview || overview.status.loading ? ['warn', 'Loading'] : ['good', 'Live'];
}

function alertCount(overview) {
  return overview?.alerts > 0 && h('span', { class: 'badge bad', title: 'Raised or updated in the last day' }, overview.alerts > 99 ? '99+' : overview.alerts);
}

function warningCount(overview) {
  return overview?.warnings.length > 0 && h('span', { class: 'badge warn' }, overview.warnings.length);
}

/** A view that the study can never fill has no tab. */
function isOffered(name, overview) {
  const needed = { estimates: 'models', fits: 'models', 'what-if': 'models', scores: 'forecasts' }[name];
  return !needed || !overview || overview[needed].length > 0;
}

export function frame({ views, view, overview, offline, error }, content, redraw) {
  const [tone, word] = connection(overview, offline);
  const problem = overview?.status.problem;
  return [
    h('header', null,
      h('div', { class: 'masthead' },
        h('h1', null, h('img', { src: 'page/icon.svg', alt: '', width: 24, height: 24 }), h('b', null, 'Spillover'), h('span', null, overview?.study)),
        overview?.simulated && h('span', { class: 'badge warn simulated' }, 'Simulated data: no figure describes a real place'),
        h('span', { class: `connection ${tone}`, role: 'status' }, word),
        themeMenu(redraw)),
      h('nav', { 'aria-label': 'Views' }, Object.entries(views).filter(([name]) => name === view || isOffered(name, overview)).map(([name, { title }]) =>
        h('a', { href: linkTo(name), 'aria-current': name === view && 'page' }, title, name === 'alerts' && alertCount(overview), name === 'warnings' && warningCount(overview))))),
    h('div', { class: 'notices' },
      notice('bad', offline ? 'The service does not answer, so what you see may be out of date. Trying again…' : error),
      notice('bad', problem && `The dashboard has stopped following the results (${problem}). Restart this instance.`),
      (overview?.overdue ?? []).map((message) => notice('warn', message))),
    h('main', { key: view, 'data-view': view }, content),
  ];
}

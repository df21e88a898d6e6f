// Polls for changes, has the current view load what it needs, and draws it.
import { get } from './api.js';
import { empty } from './controls.js';
import { patch } from './dom.js';
import { frame } from './frame.js';
import { paramsOf, readRoute, setParams } from './route.js';
import { hideTip } from './tip.js';
import { loadUnits } from './units.js';
import * as alerts from './view-alerts.js';
import * as dyads from './view-dyads.js';
import * as estimates from './view-estimates.js';
import * as fits from './view-fits.js';
import * as map from './view-map.js';
import * as opening from './view-overview.js';
import * as scores from './view-scores.js';
import * as unit from './view-unit.js';
import * as warnings from './view-warnings.js';
import * as whatIf from './view-what-if.js';

const POLL_MS = 1000;
const views = { overview: opening, map, unit, dyads, estimates, alerts, scores, fits, warnings, 'what-if': whatIf };
const state = { views, view: readRoute(Object.keys(views)), overview: null, units: null, skew: 0, offline: false, error: null, shown: null };
let loading = null;
let stale = false;

/** All that a view may know and do. */
function page() {
  const { view, overview, units, skew } = state;
  const set = (changes) => {
    setParams(view, changes);
    refresh();
  };
  return { overview, units, params: paramsOf(view), now: Date.now() + skew, set, redraw };
}

function content() {
  const { view, shown, overview, offline, error } = state;
  if (shown?.view === view && (shown.data || !overview.status.loading)) return views[view].render(page(), shown.data);
  if (offline || error) return empty('This view could not be loaded', 'It will appear by itself once the service answers.');
  return empty('Loading…', 'Reading the results so far.');
}

function redraw() {
  document.title = [views[state.view].title, state.overview?.study, 'Spillover'].filter(Boolean).join(' · ');
  patch(document.getElementById('app'), frame(state, content(), redraw));
}

/** One load at a time: requests that come meanwhile make one more, for the last of them. */
function refresh() {
  stale = true;
  loading ??= loadView().finally(() => (loading = null));
  return loading;
}

async function loadView() {
  while (stale && state.overview) {
    stale = false;
    const { view } = state;
    try {
      state.shown = { view, data: await views[view].load(page()) };
      state.error = null;
    } catch (error) {
      state.error = state.overview.status.loading ? null : error.message;
    }
    // Drawing an answer to an older choice would set the controls back under the user's hand.
    if (!stale) redraw();
  }
}

async function catchUp() {
  const status = await get('status');
  const recovered = state.offline;
  state.offline = false;
  if (JSON.stringify(status) === JSON.stringify(state.overview?.status) && !state.error && !recovered) return;
  const [overview, units] = await Promise.all([get('overview'), state.units ?? loadUnits()]);
  state.units = overview.units !== units.all.length || (recovered && state.units) ? await loadUnits() : units;
  Object.assign(state, { overview, skew: Date.parse(overview.now) - Date.now() });
  await refresh();
}

async function poll() {
  if (!document.hidden || !state.overview) {
    await catchUp().catch(() => (state.offline = true));
  }
  setTimeout(poll, POLL_MS);
  // Even without news, since ages move on.
  if (!loading) redraw();
}

addEventListener('hashchange', () => {
  state.view = readRoute(Object.keys(views));
  state.error = null;
  hideTip();
  scrollTo(0, 0);
  redraw();
  refresh();
});
addEventListener('resize', redraw);
redraw();
poll();

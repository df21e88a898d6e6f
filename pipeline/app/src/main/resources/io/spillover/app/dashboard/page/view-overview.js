// What needs attention: the latest alerts on the map, the greatest risks and the largest changes.
import { alertFeed, alertTone } from './alert-feed.js';
import { getOnce } from './api.js';
import { changeCards, loadChanges } from './changes.js';
import { ambiguityNotice, choropleth } from './choropleth.js';
import { card, empty, menu, notice, stateBadge, toolbar } from './controls.js';
import d3 from './d3.js';
import { deferred } from './deferred.js';
import { h } from './dom.js';
import { count, number, periodName } from './format.js';
import { latest, loadGrid, mainSeries } from './layers.js';
import { ranking } from './ranking.js';
import { loadRisks, riskCard } from './risks.js';
import { linkTo, unitAddress } from './route.js';
import { layerEntries } from './unit-entries.js';
import { warningNotices } from './view-warnings.js';

export const title = 'Overview';

const ALERTS_READ = 300;
const ALERTS_LISTED = 4;
const OLD_ALERTS_LISTED = 2;
const RECENT_PERIODS = 3;
const MOST_FORECASTS = 3;
const risks = deferred();

export async function load(page) {
  const { overview, params } = page;
  const offered = mainSeries(overview);
  const layer = offered.find(({ name }) => name === params.series) ?? offered[0];
  const [grid, changes, alerts] = await Promise.all([
    layer && loadGrid(page, layer, latest(layer, overview.layers)),
    layer && loadChanges(page, layer),
    // The rest is worth showing even while the alerts are still being read.
    getOnce('alerts', { active: true, limit: ALERTS_READ }, overview.status.version).catch(() => null),
  ]);
  risks.load(page, overview.study, () => Promise.all(overview.forecasts.slice(0, MOST_FORECASTS).map((forecast) => loadRisks(page, forecast))));
  return overview.layers.length ? { offered, layer, grid, changes, alerts } : null;
}

/** Those of the last few periods and of any to come. Within a period, the gravest and largest come first. */
function recentAlerts(alerts, layer) {
  const since = layer?.periods.filter((period) => period !== 'all').slice(-RECENT_PERIODS)[0];
  const recent = (alerts ?? []).filter(({ period }) => !since || period >= since || since.startsWith(period));
  const order = (one, other) => d3.descending(one.period, other.period) || d3.ascending(one.severity, other.severity) || other.observed - one.observed;
  return { since, recent: recent.sort(order) };
}

function alertCard(page, alerts, { since, recent }) {
  const none = alerts?.length ? `None since ${since}. These were the last:` : 'None stands. The rules are under “alerts” in the study file.';
  const total = `${recent.length === ALERTS_READ ? 'At least ' : ''}${count(recent.length, 'alert')}${since ? ` since ${since}` : ''}`;
  return card('Latest alerts', h('a', { href: linkTo('alerts') }, 'See all'),
    recent.length
      ? [alertFeed(page, recent.slice(0, ALERTS_LISTED), true), recent.length > ALERTS_LISTED && h('p', { class: 'muted' }, `${total}. Rings on the map mark the others.`)]
      : [h('p', { class: 'muted' }, alerts ? none : 'The alerts are still being read.'), alertFeed(page, alerts?.slice(0, OLD_ALERTS_LISTED) ?? [])]);
}

function totals(layer, grid, changes) {
  const sum = ({ rows }) => number(rows.length && rows.every(({ values }) => values[0] == null) ? null : d3.sum(rows, ({ values }) => values[0]));
  const active = grid.rows.filter(({ values }) => values[0] > 0).length;
  return layer.counts && !grid.problem && h('p', { class: 'totals' },
    h('b', null, sum(grid)), ` in ${count(active, 'unit')}`, changes?.running && ' so far',
    changes && `, after ${sum(changes.previous)} in ${changes.previous.period}`);
}

function mapCard(page, { layer, grid, changes }, recent) {
  const shaded = layerEntries(page, { layer, grid, column: 0 });
  const open = (id) => (location.hash = unitAddress(id));
  const marks = recent.map((alert, place) => ({
    id: alert.unit,
    label: place < ALERTS_LISTED && String(place + 1),
    tone: alertTone(alert),
    lines: [`${alert.severity} ${alert.kind} alert, ${alert.period}`],
  }));
  if (!page.units.drawing) return ranking(page, { ...shaded, noun: 'unit', headings: [`${layer.name}, ${periodName(grid.period)}`], choose: open });
  return card(`${layer.name} · ${periodName(grid.period)}`, stateBadge(grid.state),
    totals(layer, grid, changes),
    choropleth(page, { ...shaded, title: layer.name, marks, open, chosen: page.params.unit, choose: (unit) => page.set({ unit }) }));
}

function riskCards(page) {
  if (risks.error || (!risks.value && page.overview.forecasts.length)) return card('Greatest risks', null, h('p', { class: 'muted' }, risks.error ?? 'Loading…'));
  return (risks.value ?? []).filter(Boolean).map((one) => riskCard(page, one));
}

export function render(page, data) {
  if (!data) return empty('No results yet', 'Alerts, risks and changes appear here as records arrive. Send some with “spillover ingest”.');
  const { offered, layer, grid, changes, alerts } = data;
  const latestAlerts = recentAlerts(alerts, layer);
  const feed = alertCard(page, alerts, latestAlerts);
  const lists = [riskCards(page), changes && changeCards(page, layer.name, changes)];
  if (!layer) return [h('div', { class: 'tiles' }, feed, lists), notice('quiet', ['The study’s series are about dyads; see ', h('a', { href: linkTo('dyads') }, 'Dyads'), '.'])];
  return [
    offered.length > 1 && toolbar(menu(page, 'Series', 'series', layer.name, offered.map(({ name }) => name))),
    notice('bad', grid.problem),
    warningNotices(page, 'series', layer.name),
    ambiguityNotice(page.units),
    h('div', { class: 'split level' }, mapCard(page, data, latestAlerts.recent), feed),
    h('div', { class: 'tiles' }, lists),
  ];
}

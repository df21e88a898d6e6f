// One unit: its history, the fan of its forecast, its neighbours and its alerts.
import { alertFeed } from './alert-feed.js';
import { getOnce } from './api.js';
import { card, empty, field, menu, search, toolbar, unitLink } from './controls.js';
import { h } from './dom.js';
import { count, number, periodName } from './format.js';
import { latest, layerOf, loadGrid, mainSeries } from './layers.js';
import { lineChart } from './line-chart.js';
import { layerEntries } from './unit-entries.js';
import { fanCard, loadForecast, outlookCard } from './unit-forecast.js';
import { loadLinks, neighbourCard } from './unit-neighbours.js';
import { warningNotices } from './view-warnings.js';
import { splitWidth } from './widths.js';

export const title = 'Unit';

const HISTORY = 240;
const MOST_SERIES = 6;
const ALERTS_SHOWN = 6;
const MATCHES_SHOWN = 12;

export async function load(page) {
  const { overview, params, units } = page;
  const series = mainSeries(overview);
  if (!series.length) return null;
  const [layer] = series;
  const grid = await loadGrid(page, layer, latest(layer, overview.layers));
  const unit = params.id || layerEntries(page, { layer, grid, column: 0 }).entries[0]?.id;
  if (!units.has(unit)) return { unknown: unit ?? '' };
  const offered = overview.forecasts.filter(({ name }) => layerOf(overview, 'forecasts', name)?.dyadic === false);
  const forecast = offered.find(({ name }) => name === params.forecast) ?? offered[0];
  const { version } = overview.status;
  const [outlook, links, alerts, histories] = await Promise.all([
    forecast && loadForecast(page, forecast, unit),
    loadLinks(page, unit),
    getOnce('alerts', { active: true, unit }, version).catch(() => null),
    Promise.all(series.slice(0, MOST_SERIES).map(async (one) =>
      ({ layer: one, points: await getOnce('history', { kind: 'tables', name: one.name, unit, last: HISTORY }, version) }))),
  ]);
  return { unit, main: { layer, grid }, offered, outlook, links, alerts, histories };
}

function finder(page) {
  const { units } = page;
  const words = (page.params.find ?? '').toLowerCase().split(' ').filter(Boolean);
  const found = words.length ? units.all.filter(({ id, name }) => words.every((word) => `${name} ${id}`.toLowerCase().includes(word))) : null;
  return found && h('div', { class: 'card matches', role: 'status' },
    found.slice(0, MATCHES_SHOWN).map(({ id }) => unitLink(units, id)),
    h('span', { class: 'muted' }, `${count(found.length, 'unit')} found`));
}

function isInFan({ layer, points }, outlook) {
  return outlook?.forecast.of === layer.name && points[0]?.period >= outlook.points[0]?.period;
}

function historyCard({ layer, points }) {
  const dated = points.filter(({ period }) => period !== 'all').map((point) => ({ ...point, provisional: point.state !== 'final' }));
  const last = dated.at(-1) ?? points.at(-1);
  return last && card(layer.name, `${number(last.value)} in ${periodName(last.period)}`,
    dated.length > 1 && lineChart({
      title: layer.name,
      lines: [{ label: layer.name, shade: 'first', points: dated }],
      periods: dated.map(({ period }) => period),
      width: splitWidth(),
      height: 130,
      withZero: layer.counts,
    }));
}

function alertCard(page, unit, alerts) {
  return card('Alerts', alerts?.length > ALERTS_SHOWN && h('a', { href: `#alerts?${new URLSearchParams({ unit })}` }, `See all ${alerts.length}`),
    alerts?.length
      ? alertFeed(page, alerts.slice(0, ALERTS_SHOWN))
      : h('p', { class: 'muted' }, alerts ? 'No alert names this unit.' : 'The alerts are still being read.'));
}

export function render(page, data) {
  if (!data) return empty('Nothing about units yet', 'Each unit gets a page once a series about units has records.');
  const { units } = page;
  const { unit, main, offered, outlook, links, alerts, histories } = data;
  const head = [
    toolbar(
      h('div', { class: 'unit-name' },
        unit && [h('h2', null, units.name(unit)), h('span', { class: 'muted' }, [units.where(unit), units.name(unit) !== unit && unit].filter(Boolean).join(' · '))]),
      offered?.length > 1 && menu(page, 'Forecast', 'forecast', outlook.forecast.name, offered.map(({ name }) => name)),
      field('Another unit', search(page, 'find', 'Find a unit'))),
    finder(page),
  ];
  if (!unit) return [head, empty('No such unit', `No result names “${data.unknown}”. Search for a name or an id above.`)];
  return [
    head,
    warningNotices(page, 'series', main.layer.name),
    outlook && warningNotices(page, 'forecast', outlook.forecast.name),
    h('div', { class: 'split' },
      h('div', { class: 'stack' },
        outlook && [fanCard(page, outlook, alerts ?? []), outlookCard(outlook)],
        alertCard(page, unit, alerts),
        histories.filter((history) => !isInFan(history, outlook)).map(historyCard)),
      neighbourCard(page, unit, main, links)),
  ];
}

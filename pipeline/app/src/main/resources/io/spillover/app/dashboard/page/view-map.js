import { alertFeed } from './alert-feed.js';
import { getOnce } from './api.js';
import { ambiguityNotice, choropleth } from './choropleth.js';
import { card, empty, legend, stateBadge } from './controls.js';
import { h } from './dom.js';
import { layerControls, loadLayer } from './layers.js';
import { lineChart } from './line-chart.js';
import { ranking } from './ranking.js';
import { effectEntries, hotSpotEntries, valueEntries } from './unit-entries.js';
import { splitWidth } from './widths.js';

export const title = 'Map';

const HISTORY = 240;
const ALERTS_SHOWN = 2;

function shading({ units, overview }, { layer, grid, column }) {
  if (layer.kind === 'moran') return hotSpotEntries(units, grid, overview.level);
  return layer.kind === 'scenarios' ? effectEntries(units, grid) : valueEntries(units, grid, column, layer.absent_is_zero);
}

export async function load(page) {
  const chosen = await loadLayer(page, false);
  if (!chosen) return null;
  const { layer, grid } = chosen;
  const shaded = shading(page, chosen);
  const unit = page.params.unit || shaded.entries[0]?.id;
  const { version } = page.overview.status;
  const [history, alerts] = await Promise.all([
    unit && layer.periods.length > 1
      ? getOnce('history', { kind: layer.kind, name: layer.name, variant: page.params.variant, unit, last: HISTORY }, version)
      : [],
    // The map is worth showing even while the alerts are still being read.
    getOnce('alerts', { active: true, period: page.params.period && grid.period, limit: ALERTS_SHOWN }, version).catch(() => []),
  ]);
  return { chosen, shaded, unit, history, alerts };
}

function historyCard(page, { chosen, unit, history }) {
  const name = page.units.name(unit);
  const forecast = chosen.layer.kind === 'forecasts';
  const lines = [{
    label: { forecasts: 'mean forecast', moran: 'local Moran’s I' }[chosen.layer.kind] ?? chosen.title,
    shade: 'first',
    points: history.map((moment) => ({ ...moment, provisional: moment.state !== 'final' })),
  }];
  if (history.some((moment) => moment.observed != null)) {
    lines.push({ label: 'observed', shade: 'second', points: history.map(({ period, observed }) => ({ period, value: observed })) });
  }
  const banded = history.some((moment) => moment.lower != null);
  return card(name, legend([...lines, ...(banded ? [{ shade: 'band', label: forecast ? '90% range' : 'middle half of draws' }] : [])]),
    lineChart({
      title: `${chosen.title} in ${name}`,
      lines,
      periods: history.map((moment) => moment.period),
      width: splitWidth(),
      height: 150,
      withZero: chosen.layer.counts || forecast,
      marked: chosen.grid.period,
    }));
}

export function render(page, data) {
  if (!data) return empty('Nothing about units yet', 'Counts, lags, forecasts and hot spots appear here as their records arrive. Send some with “spillover ingest”.');
  const { chosen, shaded, history, alerts } = data;
  const selection = { ...shaded, chosen: page.params.unit || data.unit, choose: (unit) => page.set({ unit }) };
  const mapped = page.units.drawing != null;
  const table = ranking(page, { ...selection, noun: 'unit', rows: mapped ? 10 : 15 });
  return [
    layerControls(page, chosen),
    ambiguityNotice(page.units),
    h('div', { class: 'split' },
      h('div', { class: 'stack' },
        card(chosen.heading, stateBadge(chosen.grid.state),
          mapped
            ? choropleth(page, { ...selection, title: chosen.title })
            : [legend(shaded.classes), h('p', { class: 'muted' }, 'The units match no shapes, so they are ranked instead. Start Spillover with --map FILE to draw your own GeoJSON.')],
          shaded.remark && h('p', { class: 'muted' }, shaded.remark)),
        history.length > 0 && historyCard(page, data)),
      h('div', { class: 'stack' },
        table,
        alerts.length > 0 && card('Alerts', h('a', { href: '#alerts' }, 'See all'), alertFeed(page, alerts, true)))),
  ];
}

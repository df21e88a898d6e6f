import { getOnce } from './api.js';
import { ambiguityNotice, choropleth } from './choropleth.js';
import { card, empty, legend, notice, stateBadge } from './controls.js';
import { deferred } from './deferred.js';
import { h } from './dom.js';
import { layerControls, loadLayer, measureName } from './layers.js';
import { lineChart } from './line-chart.js';
import { ranking } from './ranking.js';
import { unitAddress } from './route.js';
import { layerEntries } from './unit-entries.js';
import { splitWidth } from './widths.js';

export const title = 'Map';

const HISTORY = 240;
const histories = deferred();

export async function load(page) {
  const chosen = await loadLayer(page, false);
  if (!chosen) return null;
  const { layer } = chosen;
  const shaded = layerEntries(page, chosen);
  const unit = page.params.unit || shaded.entries[0]?.id;
  const dated = unit && layer.periods.length > 1;
  const query = { kind: layer.kind, name: layer.name, variant: page.params.variant, unit, last: HISTORY };
  if (dated) histories.load(page, JSON.stringify(query), () => getOnce('history', query, page.overview.status.version));
  return { chosen, shaded, unit, dated };
}

function historyCard(page, { chosen, unit }) {
  const history = histories.value ?? [];
  const column = chosen.grid.columns[chosen.column];
  const name = page.units.name(unit);
  const forecast = chosen.layer.kind === 'forecasts';
  const lines = [{
    label: chosen.measures.length ? measureName(column).toLowerCase() : chosen.layer.kind === 'moran' ? 'local Moran’s I' : chosen.title,
    shade: 'first',
    points: history.map((moment) => ({ ...moment, value: moment.values[column], provisional: moment.state !== 'final' })),
  }];
  if (history.some((moment) => moment.observed != null)) {
    lines.push({ label: 'observed', shade: 'second', points: history.map(({ period, observed }) => ({ period, value: observed })) });
  }
  const banded = history.some((moment) => moment.lower != null);
  return card(h('a', { class: 'unit', href: unitAddress(unit) }, `${name} →`), legend([...lines, ...(banded ? [{ shade: 'band', label: forecast ? '90% range' : 'middle half of draws' }] : [])]),
    notice('bad', histories.error),
    lineChart({
      title: `${chosen.title} in ${name}`,
      lines,
      periods: history.map((moment) => moment.period),
      width: splitWidth(),
      height: 150,
      withZero: chosen.layer.counts || chosen.measures.length > 0 || forecast,
      marked: chosen.grid.period,
    }));
}

export function render(page, data) {
  if (!data) return empty('Nothing about units yet', 'Counts, lags, forecasts and hot spots appear here as their records arrive. Send some with “spillover ingest”.');
  const { chosen, shaded, dated } = data;
  const selection = { ...shaded, chosen: page.params.unit || data.unit, choose: (unit) => page.set({ unit }) };
  const mapped = page.units.drawing != null;
  const table = ranking(page, { ...selection, noun: 'unit', rows: 15 });
  return [
    layerControls(page, chosen),
    ambiguityNotice(page.units),
    h('div', { class: 'split' },
      h('div', { class: 'stack' },
        card(chosen.heading, stateBadge(chosen.grid.state),
          mapped
            ? choropleth(page, { ...selection, title: chosen.title })
            : [legend(shaded.classes), h('p', { class: 'muted' }, 'The units match no shapes, so they are ranked instead. Start Spillover with --map FILE to draw your own map, or give the study “places”.')],
          shaded.remark && h('p', { class: 'muted' }, shaded.remark)),
        dated && historyCard(page, data)),
      table),
  ];
}

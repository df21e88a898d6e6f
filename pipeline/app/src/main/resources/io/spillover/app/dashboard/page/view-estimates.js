import { get } from './api.js';
import { badge, card, distinct, download, empty, field, legend, menu, pick, search, span, stateBadge, tableHead, toolbar } from './controls.js';
import { h } from './dom.js';
import { count, interval, moment, number, periodName, words } from './format.js';
import { lineChart } from './line-chart.js';
import { warningNotices } from './view-warnings.js';
import { tileWidth } from './widths.js';

export const title = 'Estimates';

const MOST_CHARTS = 24;

export async function load(page) {
  const { models } = page.overview;
  const model = models.find(({ name }) => name === page.params.model) ?? models[0];
  if (!model) return null;
  const route = pick(page.params.show, ['coefficients', 'impacts']);
  const query = { model: model.name, last: span(page).last };
  const fits = await get('fits', query);
  const periods = distinct(fits, 'period');
  if (!periods.includes(page.params.revised)) return { model, route, periods, steps: periods, source: [route, query], rows: await get(route, query) };
  // Revisions take the place of periods along the charts.
  const source = ['revisions', { model: model.name, period: page.params.revised }];
  const all = (await get(...source)).map((row) => ({ ...row, period: `revision ${row.revision}`, note: `${words(row.trigger)}, ${moment(row.computed_at)}` }));
  const revisions = [...new Map(all.map((row) => [row.period, row])).values()];
  const rows = all.filter((row) => (route === 'impacts' ? row.variable : row.term) != null);
  return { model, route, periods, steps: distinct(revisions, 'period'), source, rows, revisions };
}

function revisionCard(period, revisions) {
  return card(`Revisions of ${periodName(period)}`, count(revisions.length, 'revision'),
    h('div', { class: 'scroll' }, h('table', { class: 'revisions' },
      tableHead(['Revision', 'Published', 'Trigger', 'State', 'Status'], 5),
      h('tbody', null, revisions.toReversed().map(({ revision, computed_at: time, trigger, state, status }) =>
        h('tr', null, [revision, moment(time), words(trigger), stateBadge(state), badge(status === 'ok' ? 'good' : 'warn', words(status))].map((cell) => h('td', null, cell))))))));
}

function nameOf(row) {
  return row.term ?? `${row.variable}: ${row.effect}${row.scale === 'latent' ? ', latent' : ''}`;
}

function chartCard(name, rows, periods) {
  const points = rows.map((row) => ({
    ...row,
    value: row.estimate,
    provisional: row.state !== 'final',
    doubtful: row.status !== 'ok' && words(row.status),
  }));
  const latest = rows.at(-1);
  const range = interval(latest.lower, latest.upper);
  const tile = card(name, `${number(latest.estimate)}${range && ` (${range})`} in ${periodName(latest.period)}`,
    lineChart({ title: name, lines: [{ label: 'estimate', shade: 'first', points }], periods, width: tileWidth(), withZero: periods.length === 1 }));
  return { ...tile, props: { ...tile.props, key: name } };
}

export function render(page, data) {
  if (!data) return empty('The study has no models', 'Add one under “models” in the study file, and its coefficients and impacts appear here.');
  const { model, route, source, rows, periods, steps, revisions } = data;
  const wanted = (page.params.find ?? '').trim().toLowerCase();
  const series = [...Map.groupBy(rows, nameOf)].filter(([name]) => name.toLowerCase().includes(wanted));
  const advice = rows.length ? 'No term matches the search.' : 'The Fits view says what the model waits for, or why it failed.';
  return [
    toolbar(
      menu(page, 'Model', 'model', model.name, distinct(page.overview.models, 'name')),
      menu(page, 'Show', 'show', route, [['coefficients', 'Coefficients'], ['impacts', 'Impacts']]),
      span(page).menu,
      !page.overview.from_files &&
        menu(page, 'Over', 'revised', revisions ? page.params.revised : '', [['', 'Periods'], ...periods.toReversed().map((period) => [period, `Revisions of ${periodName(period)}`])]),
      field('Terms', search(page, 'find', 'Find a term')),
      download(...source)),
    warningNotices(page, 'model', model.name),
    h('div', { class: 'card-head' },
      h('code', null, `${model.estimator}: ${model.formula}`),
      h('div', { class: 'aside' }, legend([
        { shade: 'band', label: `${number(100 * page.overview.level)}% interval` },
        { shade: 'hollow', label: 'provisional' },
        { shade: 'doubt', label: 'not converged, or at a boundary' },
      ]))),
    series.length
      ? h('div', { class: 'tiles' }, series.slice(0, MOST_CHARTS).map(([name, own]) => chartCard(name, own, steps)))
      : empty(`No ${route} to show`, advice),
    series.length > MOST_CHARTS && h('p', { class: 'muted' }, `The first ${MOST_CHARTS} of ${series.length}. Search for the others, or download them all.`),
    revisions && revisionCard(page.params.revised, revisions),
  ];
}

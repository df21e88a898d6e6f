import { get } from './api.js';
import { badge, card, download, empty, field, notice, options, span, stateBadge, toolbar } from './controls.js';
import { h } from './dom.js';
import { age, count, number, periodName, words } from './format.js';

export const title = 'Fits';

const TONES = { ok: 'good', not_converged: 'warn', boundary: 'warn', failed: 'bad', waiting: 'quiet' };
const STATISTICS_SHOWN = 9;

const parameterOf = (model) => `period.${model.name}`;

export async function load(page) {
  const query = { last: span(page).last };
  const models = await Promise.all(page.overview.models.map(async (model) => {
    const fits = await get('fits', { ...query, model: model.name });
    const fit = fits.find(({ period }) => period === page.params[parameterOf(model)]) ?? fits.findLast(({ status }) => status !== 'waiting') ?? fits.at(-1);
    return { model, fits, fit, statistics: fit ? await get('statistics', { model: model.name, period: fit.period }) : [] };
  }));
  return { query, models };
}

function facts(pairs) {
  return h('dl', { class: 'facts' }, pairs.map(([term, value]) => h('div', null, h('dt', null, term), h('dd', null, value))));
}

/** One bar for each period, coloured by how its fit ended. */
function strip(fits, choose) {
  const tally = [...Map.groupBy(fits, (fit) => fit.status)].map(([status, own]) => `${own.length} ${words(status)}`).join(', ');
  return h('div', null,
    h('svg', { class: 'strip', viewBox: `0 0 ${fits.length} 1`, preserveAspectRatio: 'none', role: 'img', 'aria-label': tally },
      fits.map((fit, index) =>
        h('rect', { class: `${TONES[fit.status]} ${fit.state}`, x: index, width: 0.85, height: 1, onclick: () => choose(fit.period) },
          h('title', null, `${fit.period}: ${words(fit.status)}, ${fit.state}`)))),
    h('div', { class: 'ends muted' }, h('span', null, fits[0].period), h('span', null, tally), h('span', null, fits.at(-1).period)));
}

function modelCard(page, { model, fits, fit, statistics }) {
  const formula = h('code', null, `${model.estimator}: ${model.formula}`);
  if (!fit) return card(model.name, badge('quiet', 'no data'), formula, h('p', { class: 'muted' }, 'No period has been published yet.'));
  const choose = (period) => page.set({ [parameterOf(model)]: period });
  const choices = [['', 'Latest fitted'], ...fits.toReversed().map(({ period, status }) => [period, `${period}: ${words(status)}`])];
  const pinned = page.params[parameterOf(model)] === fit.period ? fit.period : '';
  const figures = statistics.map(({ statistic, value }) => [words(statistic), number(value)]);
  const rest = figures.slice(STATISTICS_SHOWN);
  return card(model.name, [badge(TONES[fit.status], words(fit.status)), ' ', stateBadge(fit.state)],
    formula,
    fits.length > 1 && [
      strip(fits, choose),
      field('Period', h('select', { name: parameterOf(model), value: pinned, onchange: (event) => choose(event.target.value) }, options(choices))),
    ],
    fit.message.split(/ ?(?=Warning: )/).map((part) => notice(part.startsWith('Warning: ') ? 'warn' : fit.status === 'ok' ? 'quiet' : TONES[fit.status], part)),
    notice('quiet', fit.reason),
    facts([
      ['period', periodName(fit.period)],
      ['published', age(fit.computed_at, page.now)],
      ['revision', `${fit.revision} (${words(fit.trigger)})`],
      ...figures.slice(0, STATISTICS_SHOWN),
    ]),
    rest.length > 0 && h('details', null, h('summary', null, count(rest.length, 'more diagnostic')), facts(rest)));
}

export function render(page, { query, models }) {
  if (!models.length) return empty('The study has no models', 'Add one under “models” in the study file, and its fits appear here.');
  return [
    toolbar(span(page).menu, download('fits', query), download('statistics', query, 'Download diagnostics')),
    h('div', { class: 'tiles' }, models.map((one) => modelCard(page, one))),
  ];
}

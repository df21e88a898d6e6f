import { post } from './api.js';
import { choropleth } from './choropleth.js';
import { card, empty, notice, stateBadge, toolbar } from './controls.js';
import { h } from './dom.js';
import { interval, number, periodName, signed } from './format.js';
import { heatMap, heatSizeMenu } from './heat-map.js';
import { ranking } from './ranking.js';
import { effectEntries } from './unit-entries.js';
import { whatIfForm } from './what-if-form.js';

export const title = 'What if';

const HEADINGS = ['Change', 'Middle half of draws'];
const state = { busy: false, error: null, outcome: null };

export async function load({ overview }) {
  return overview.models.filter((model) => model.levers.length);
}

async function run(page, question) {
  Object.assign(state, { busy: true, error: null });
  page.redraw();
  const previous = state.outcome;
  try {
    const { result, csv } = await post('what-if', question);
    state.outcome = { question, grid: result, file: URL.createObjectURL(new Blob([csv], { type: 'text/csv' })) };
  } catch (error) {
    Object.assign(state, { error: error.message, outcome: null });
  }
  if (previous) URL.revokeObjectURL(previous.file);
  state.busy = false;
  page.redraw();
}

function sentence({ change, by, to, units: ids }, units) {
  const where = ids.length ? ids.map(units.name).join(', ') : 'every unit';
  return `${change} ${by === undefined ? `set to ${number(to)}` : signed(by)} in ${where}`;
}

function unitParts(page, grid, name) {
  const effects = effectEntries(grid);
  const selection = { ...effects, chosen: page.params.unit, choose: (unit) => page.set({ unit }) };
  return {
    figure: page.units.drawing && choropleth(page, { ...selection, title: name }),
    table: {
      ...selection,
      noun: 'unit',
      headings: HEADINGS,
      cells: (entry) => [...effects.cells(entry), interval(entry.values[1], entry.values[3]) || '–'],
    },
  };
}

function dyadParts(page, grid, name, model) {
  const { figure, ...table } = heatMap(page, grid, { title: name, undirected: model.undirected, signed: true, quartiles: true });
  return { figure, table: { ...table, noun: 'dyad', headings: HEADINGS } };
}

function outcome(page, models, { question, grid, file }) {
  const model = models.find(({ name }) => name === question.model) ?? { response: question.model };
  const name = sentence(question, page.units);
  const dyadic = grid.rows[0]?.source != null;
  const { figure, table } = dyadic ? dyadParts(page, grid, name, model) : unitParts(page, grid, name);
  return [
    card(name, stateBadge(grid.state),
      h('p', { class: 'muted', role: 'status' }, `The change in expected ${model.response}, with the coefficients of ${question.model} for ${periodName(grid.period)} held.`),
      notice('quiet', grid.note),
      figure,
      toolbar(dyadic && heatSizeMenu(page), h('a', { class: 'download', href: file, download: 'what-if.csv' }, 'Download CSV'))),
    ranking(page, table),
  ];
}

export function render(page, models) {
  if (!models.length) return empty('Nothing to change', 'A what-if needs a model whose terms read a series or a variable in the period that it explains.');
  return h('div', { class: 'split form-first' },
    whatIfForm(page, { models, busy: state.busy, run: (question) => run(page, question) }),
    h('div', { class: 'stack', 'aria-busy': state.busy },
      notice('bad', state.error),
      state.outcome
        ? outcome(page, models, state.outcome)
        : empty('Follow a change through the network', 'Choose what changes, and where. The latest fit shows how every unit or dyad would respond. Nothing is saved or published.')));
}

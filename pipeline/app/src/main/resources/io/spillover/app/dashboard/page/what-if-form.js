// The form that states a what-if. Its draft lives here, so that live updates leave it alone.
import { cardHead, field, options, pick } from './controls.js';
import { h } from './dom.js';

const draft = { model: '', change: '', how: 'by', amount: '1', draws: '200', units: [], adding: '' };

/** `run` takes the request's body. */
export function whatIfForm(page, { models, busy, run }) {
  const model = models.find(({ name }) => name === draft.model) ?? models[0];
  const change = pick(draft.change, model.levers);
  const edit = (changes) => {
    Object.assign(draft, changes);
    page.redraw();
  };
  const bound = (name, value = draft[name]) => {
    const take = (event) => edit({ [name]: event.target.value });
    return { name, value, oninput: take, onchange: take };
  };
  const offered = page.units.all.filter(({ id }) => !draft.units.includes(id)).sort((one, other) => one.name.localeCompare(other.name));
  const chosen = () => (draft.adding ? [...draft.units, draft.adding] : draft.units);
  const onsubmit = (event) => {
    event.preventDefault();
    if (!busy) run({ model: model.name, change, units: chosen(), [draft.how]: Number(draft.amount), draws: Number(draft.draws) });
  };
  const keep = (event, units, adding) => {
    event.target.form.elements.adding.focus();
    edit({ units, adding });
  };
  const remove = (event, id) => keep(event, draft.units.filter((other) => other !== id), draft.adding);
  return h('form', { class: 'card', onsubmit },
    cardHead('What if…'),
    field('Model', h('select', bound('model', model.name), options(models.map(({ name }) => name)))),
    h('code', { class: 'muted' }, model.formula),
    field('Change', h('select', bound('change', change), options(model.levers))),
    h('div', { class: 'pair' },
      field('How', h('select', bound('how'), options([['by', 'Add'], ['to', 'Set to']]))),
      field('Amount', h('input', { type: 'number', step: 'any', required: true, ...bound('amount') }))),
    field('In', h('select', bound('adding'), options([['', draft.units.length ? 'No other unit' : 'Every unit'], ...offered.map(({ id, name }) => [id, name])]))),
    h('div', { class: 'chips' },
      draft.units.map((id) =>
        h('button', { key: id, type: 'button', 'aria-label': `Remove ${page.units.name(id)}`, onclick: (event) => remove(event, id) }, `${page.units.name(id)} ×`)),
      h('button', { key: '', type: 'button', name: 'another', class: 'plain link', onclick: (event) => keep(event, chosen(), '') }, '+ Another unit')),
    field('Draws, for the range', h('input', { type: 'number', min: 0, max: 2000, required: true, ...bound('draws') })),
    h('button', { class: 'primary', type: 'submit', 'aria-disabled': busy }, busy ? 'Working…' : 'Run on the latest fit'));
}

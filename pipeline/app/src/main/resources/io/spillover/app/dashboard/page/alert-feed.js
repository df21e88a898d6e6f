import { badge } from './controls.js';
import { h } from './dom.js';
import { age, number } from './format.js';

function subject({ unit, source, target, alert }, units) {
  if (unit != null) return units.name(unit);
  return source == null ? alert : units.dyadName(source, target);
}

/** A message names units by id. Only letter codes are spelt out, since a number may be a count. */
function readable(message, units) {
  return message.replace(/\b[A-Z]{2,3}\b/g, (id) => units.name(id));
}

/** A `brief` feed leaves out the figures and the age. */
export function alertFeed(page, alerts, brief = false) {
  return h('ul', { class: 'feed' }, alerts.map((alert) => {
    const cleared = alert.event === 'cleared';
    const details = [
      `rule ${alert.alert}`,
      alert.observed != null && `observed ${number(alert.observed)}`,
      alert.expected != null && `expected ${number(alert.expected)}`,
      alert.live ? `${alert.event} ${age(alert.computed_at, page.now)}` : 'found in history',
    ];
    return h('li', { key: alert.id, class: cleared && 'cleared' },
      h('div', { class: 'card-head' },
        cleared ? badge('quiet', 'cleared') : badge(alert.severity === 'warning' ? 'warn' : 'bad', alert.severity),
        h('h3', null, subject(alert, page.units)),
        h('span', { class: 'aside muted' }, `${alert.kind} · ${alert.period}`)),
      h('p', { class: brief && 'muted' }, readable(alert.message, page.units)),
      !brief && h('p', { class: 'muted' }, details.filter(Boolean).join(' · ')));
  }));
}

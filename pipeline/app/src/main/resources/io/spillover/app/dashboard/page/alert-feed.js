import { badge, unitLink } from './controls.js';
import { h } from './dom.js';
import { age, number } from './format.js';

function subject({ unit, source, target, alert }, units) {
  if (unit != null) return unitLink(units, unit);
  return source == null ? alert : units.dyadName(source, target);
}

export function alertTone({ severity }) {
  return severity === 'warning' ? 'warn' : 'bad';
}

/**
 * Without the unit at its start, which the heading has. Where it names other units by id, only letter codes are spelt out,
 * since a number may be a count.
 */
function readable({ unit, message }, units) {
  const start = [`${units.name(unit)} (${unit}): `, `${unit}: `].find((name) => message.startsWith(name)) ?? '';
  return message.slice(start.length).replace(/(?<![\w(-])[A-Z]{2,3}(?![\w-])/g, (id) => units.name(id));
}

/** A `brief` feed leaves out the figures and the age, and is numbered as its marks on a map are. */
export function alertFeed(page, alerts, brief = false) {
  return h('ul', { class: 'feed' }, alerts.map((alert, place) => {
    const cleared = alert.event === 'cleared';
    const details = [
      `rule ${alert.alert}`,
      alert.observed != null && `observed ${number(alert.observed)}`,
      alert.expected != null && `expected ${number(alert.expected)}`,
      alert.live ? `${alert.event} ${age(alert.computed_at, page.now)}` : 'found in history',
    ];
    return h('li', { key: alert.id, class: cleared && 'cleared' },
      h('div', { class: 'card-head' },
        brief && h('span', { class: `numeral ${alertTone(alert)}` }, place + 1),
        h('h3', null, subject(alert, page.units)),
        h('span', { class: 'aside muted' }, cleared ? badge('quiet', 'cleared') : badge(alertTone(alert), alert.severity), ` ${alert.kind} · ${alert.period}`)),
      h('p', { class: brief && 'muted' }, readable(alert, page.units)),
      !brief && h('p', { class: 'muted' }, details.filter(Boolean).join(' · ')));
  }));
}

import { alertFeed } from './alert-feed.js';
import { get } from './api.js';
import { card, download, empty, menu, pick, toolbar } from './controls.js';
import { h } from './dom.js';
import { count } from './format.js';

export const title = 'Alerts';

const PAGE = 50;
const MOST_UNITS = 1000;
const STATES = { active: { active: true }, live: { active: true, live: true }, cleared: { active: false }, all: {} };

export async function load({ params }) {
  const state = pick(params.state, Object.keys(STATES));
  const query = { ...STATES[state], kind: params.kind, severity: params.severity, unit: params.unit };
  const limit = Math.max(PAGE, Number.parseInt(params.limit, 10) || 0);
  const alerts = await get('alerts', { ...query, limit: limit + 1 });
  return { state, query, limit, alerts: alerts.slice(0, limit), more: alerts.length > limit };
}

export function render(page, { state, query, limit, alerts, more }) {
  const filter = (label, name, choices) => menu(page, label, name, page.params[name] ?? '', [['', 'Any'], ...choices]);
  // A menu of a grid's cells would be too long, so it then has only those in sight.
  const ids = page.units.all.length > MOST_UNITS ? [query.unit, ...alerts.map((alert) => alert.unit)].filter(Boolean) : page.units.all.map(({ id }) => id);
  const units = [...new Set(ids)].map((id) => [id, page.units.name(id)]).sort(([, one], [, other]) => one.localeCompare(other));
  const filtered = state !== 'active' || query.kind || query.severity || query.unit;
  return [
    toolbar(
      menu(page, 'State', 'state', state, [['active', 'Standing'], ['live', 'Standing, without history'], ['cleared', 'Cleared'], ['all', 'All']]),
      filter('Kind', 'kind', ['surge', 'risk', 'hotspot', 'drift']),
      filter('Severity', 'severity', ['critical', 'warning', 'error']),
      filter('Unit', 'unit', units),
      download('alerts', query)),
    alerts.length
      ? card('Alerts', `${more ? 'The latest ' : ''}${count(alerts.length, 'alert')}`,
        alertFeed(page, alerts),
        more && h('button', { onclick: () => page.set({ limit: String(limit + PAGE) }) }, 'Show older alerts'))
      : empty('No alerts', filtered ? 'None matches these filters.' : 'Nothing calls for attention. The rules are under “alerts” in the study file.'),
  ];
}

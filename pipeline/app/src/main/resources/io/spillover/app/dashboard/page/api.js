// Requests to the server. Addresses are relative, so the page also works under a proxy's prefix.

const PATIENCE_MS = 30_000;
const remembered = new Map();

export function address(route, parameters = {}) {
  const query = new URLSearchParams(Object.entries(parameters).filter(([, value]) => value != null && value !== ''));
  return `api/${route}${query.size ? `?${query}` : ''}`;
}

async function send(url, options) {
  const response = await fetch(url, options).catch(() => {
    throw new Error('The service does not answer.');
  });
  if (response.ok) return response.json();
  const reason = await response.json().catch(() => ({}));
  throw new Error(reason.error ?? `The service answered with status ${response.status}.`);
}

export function get(route, parameters) {
  return send(address(route, parameters), { signal: AbortSignal.timeout(PATIENCE_MS) });
}

/** As `get`, but a route's last answer is reused while its parameters and `version` stay the same. */
export async function getOnce(route, parameters, version) {
  const key = `${address(route, parameters)} ${version}`;
  if (remembered.get(route)?.key !== key) {
    remembered.set(route, { key, answer: await get(route, parameters) });
  }
  return remembered.get(route).answer;
}

export function post(route, body) {
  return send(address(route), {
    method: 'POST',
    headers: { 'Content-Type': 'application/json' },
    body: JSON.stringify(body),
  });
}

// Requests to the server. Addresses are relative, so the page also works under a proxy's prefix.

const PATIENCE_MS = 30_000;
const MOST_REMEMBERED = 16;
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

/** As `get`, but one of the latest answers is reused while its `version` stays the same. */
export async function getOnce(route, parameters, version) {
  const key = address(route, parameters);
  const known = remembered.get(key)?.version === version ? remembered.get(key) : { version, answer: get(route, parameters) };
  remembered.delete(key);
  remembered.set(key, known);
  if (remembered.size > MOST_REMEMBERED) remembered.delete(remembered.keys().next().value);
  return known.answer.catch((error) => {
    remembered.delete(key);
    throw error;
  });
}

export function post(route, body) {
  return send(address(route), {
    method: 'POST',
    headers: { 'Content-Type': 'application/json' },
    body: JSON.stringify(body),
  });
}

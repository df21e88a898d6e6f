// The view and each view's selections. They are kept in the address, so that a link shows the same.

const selections = new Map();
let pending;

export function readRoute(views) {
  const [name, query] = location.hash.slice(1).split('?');
  const view = views.includes(name) ? name : views[0];
  clearTimeout(pending);
  selections.set(view, Object.fromEntries(new URLSearchParams(query)));
  return view;
}

export function paramsOf(view) {
  return selections.get(view) ?? {};
}

export function linkTo(view) {
  const query = new URLSearchParams(Object.entries(paramsOf(view)).filter(([, value]) => value));
  return `#${view}${query.size ? `?${query}` : ''}`;
}

export function unitAddress(id) {
  return `#unit?${new URLSearchParams({ id })}`;
}

export function setParams(view, changes) {
  selections.set(view, { ...paramsOf(view), ...changes });
  // Browsers limit how often the address may change, and a slider would pass that.
  clearTimeout(pending);
  pending = setTimeout(() => history.replaceState(null, '', linkTo(view)), 300);
}

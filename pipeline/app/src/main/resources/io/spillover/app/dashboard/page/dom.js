// Views describe the page as plain objects, and `patch` changes only what differs. So focus,
// scrolling and open menus survive an update, and users' text only ever becomes text nodes.

const SVG = 'http://www.w3.org/2000/svg';
const described = new WeakMap();
const drawings = [];

/**
 * Describes an element. A false or null child keeps its place, so that its siblings keep theirs.
 * With a `draw` property, that function makes the element's content, as d3 and a canvas need.
 */
export function h(tag, props, ...children) {
  return { tag, props: props ?? {}, children: children.flat(Infinity).map(normalize) };
}

function normalize(child) {
  return child?.tag ? child : String(child === false ? '' : (child ?? ''));
}

export function patch(root, children) {
  const focused = document.activeElement;
  patchChildren(root, h('div', null, children).children);
  // Last, because they measure the room that they have.
  drawings.splice(0).forEach((draw) => draw());
  // Moving an element among its siblings takes its focus away.
  if (focused !== document.activeElement && focused?.isConnected) {
    focused.focus({ preventScroll: true });
  }
}

function identity(child, place) {
  return child.tag ? `${child.tag}${child.props.draw ? '*' : ''} ${child.props.key === undefined ? place : `#${child.props.key}`}` : `${place}`;
}

function patchChildren(parent, children) {
  const wanted = new Set(children.map(identity));
  const kept = new Map();
  for (const node of [...parent.childNodes]) {
    const id = described.get(node)?.id;
    if (wanted.has(id)) kept.set(id, node);
    else node.remove();
  }
  let next = parent.firstChild;
  children.forEach((child, place) => {
    const id = identity(child, place);
    const node = kept.get(id) ?? create(child, parent);
    if (node === next) next = next.nextSibling;
    else parent.insertBefore(node, next);
    if (child.tag) update(node, child, described.get(node)?.props ?? {});
    else if (node.data !== child) node.data = child;
    described.set(node, { id, props: child.props });
  });
}

function create(child, parent) {
  if (!child.tag) return document.createTextNode('');
  const inSvg = child.tag === 'svg' || parent.namespaceURI === SVG;
  return inSvg ? document.createElementNS(SVG, child.tag) : document.createElement(child.tag);
}

function update(element, { props, children }, before) {
  for (const name of Object.keys({ ...before, ...props })) {
    const value = props[name];
    if (name === 'key' || name === 'value' || name === 'draw' || value === before[name]) continue;
    if (name.startsWith('on')) element[name] = value || null;
    else if (value === false || value == null) element.removeAttribute(name);
    else element.setAttribute(name, value);
  }
  if (props.draw) drawings.push(() => props.draw(element));
  else patchChildren(element, children);
  // Last, because a select needs its options and a slider its range.
  if ('value' in props && (element.value !== String(props.value) || element.tagName === 'OPTION')) {
    element.value = props.value;
  }
}

// The one tooltip. It is a live region, so what the arrow keys reach is also read aloud.

const tip = document.getElementById('tip');
const GAP = 14;

export function showTip(x, y, lines) {
  tip.textContent = lines.filter(Boolean).join('\n');
  tip.style.left = '0';
  const { width, height } = tip.getBoundingClientRect();
  tip.style.left = `${Math.max(4, x + GAP + width > innerWidth - GAP ? x - GAP - width : x + GAP)}px`;
  tip.style.top = `${Math.max(4, y + GAP + height > innerHeight ? y - GAP - height : y + GAP)}px`;
}

/** At a point in an SVG element's own coordinates. */
export function showTipIn(svg, x, y, lines) {
  const point = new DOMPoint(x, y).matrixTransform(svg.getScreenCTM());
  showTip(point.x, point.y, lines);
}

export function hideTip() {
  tip.textContent = '';
}

addEventListener('keydown', (event) => event.key === 'Escape' && hideTip());
// Not on 'scroll': focus brings a chart into view, and that event may come after its first arrow key.
for (const gesture of ['wheel', 'touchmove']) addEventListener(gesture, hideTip, { passive: true });

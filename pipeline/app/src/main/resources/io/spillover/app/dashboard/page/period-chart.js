// The frame of a chart over periods. The pointer or the arrow keys read out one period at a time.
import { periodAxis, plotArea, valueAxis } from './axes.js';
import d3 from './d3.js';
import { h } from './dom.js';
import { periodName } from './format.js';
import { hideTip, showTipIn } from './tip.js';

const cursors = new WeakMap();

/** `marks(x, y, area)` draws by a band scale of the periods, and `told(index)` gives the lines of a readout. */
export function periodChart({ title, periods, domain, width, height, marks, told }) {
  const area = plotArea(width, height);
  const x = d3.scaleBand(periods, [area.left, area.right]);
  const y = d3.scaleLinear(domain, [area.bottom, area.top]).clamp(true);
  const last = periods.length - 1;
  const readOut = (svg, wanted) => {
    const index = Math.min(last, Math.max(0, wanted));
    cursors.set(svg, index);
    showTipIn(svg, x(periods[index]) + x.bandwidth() / 2, area.top, [periodName(periods[index]), ...told(index)]);
  };
  return h(
    'svg',
    {
      class: 'chart',
      viewBox: `0 0 ${width} ${height}`,
      tabindex: 0,
      role: 'application',
      'aria-label': `Chart of ${title}. Left and right arrows read out each period.`,
      onpointermove: (event) => readOut(event.currentTarget, Math.floor((d3.pointer(event)[0] - area.left) / x.step())),
      onkeydown: (event) => {
        const from = cursors.get(event.currentTarget) ?? last + 1;
        const to = { ArrowLeft: from - 1, ArrowRight: from + 1, Home: 0, End: last }[event.key];
        if (to === undefined || event.altKey) return;
        event.preventDefault();
        readOut(event.currentTarget, to);
      },
      onpointerleave: hideTip,
      onblur: hideTip,
    },
    valueAxis(y, area),
    periodAxis(x, area),
    domain[0] <= 0 && domain[1] >= 0 && h('path', { class: 'baseline', d: `M${area.left},${y(0)}H${area.right}` }),
    marks(x, y, area),
  );
}

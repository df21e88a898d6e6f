// Whether a forecast's probabilities can be taken at their word, from the bins that it published for each period.
import { bottomAxis, plotArea, valueAxis } from './axes.js';
import { card } from './controls.js';
import d3 from './d3.js';
import { h } from './dom.js';
import { count, number, percent } from './format.js';
import { hideTip, showTip } from './tip.js';
import { tileWidth } from './widths.js';

const HEIGHT = 250;
const PROBABILITIES = [0, 0.01, 0.1, 0.25, 0.5, 0.75, 1];

/** A bin's figures are sums, so periods are pooled by adding them. */
function pooled(rows) {
  const total = (own) => Object.fromEntries(['rows', 'expected', 'observed'].map((column) => [column, d3.sum(own, (row) => row[column])]));
  return d3.sort(d3.groups(rows, (row) => row.bin), ([bin]) => bin).map(([, own]) => ({ ...own[0], ...total(own) }));
}

function tipped(lines) {
  return { role: 'img', 'aria-label': lines.join('. '), onpointermove: (event) => showTip(event.clientX, event.clientY, lines), onpointerleave: hideTip };
}

function chart(style, title, ...content) {
  return h('svg', { class: `chart ${style}`, viewBox: `0 0 ${tileWidth()} ${HEIGHT}`, role: 'group', 'aria-label': title }, content);
}

export function pitCard(rows) {
  const bins = pooled(rows).map((bin) => ({ ...bin, ratio: bin.observed / bin.expected }));
  const area = plotArea(tileWidth() - 6, HEIGHT);
  const x = d3.scaleLinear([0, 1], [area.left, area.right]);
  const y = d3.scaleLinear([0, Math.max(1.5, d3.max(bins, (bin) => bin.ratio))], [area.bottom, area.top]).nice(4);
  return card('PIT histogram', 'flat at 1 is calibrated',
    chart('pit', 'PIT histogram',
      valueAxis(y, area),
      bottomAxis(x, area, percent, x.ticks(5)),
      bins.map(({ lower, upper, ratio }) => h('rect', {
        x: x(lower) + 1,
        width: x(upper) - x(lower) - 2,
        y: y(ratio),
        height: area.bottom - y(ratio),
        ...tipped([`${percent(lower)} to ${percent(upper)} of the forecast`, `${number(ratio)} times the outcomes expected`]),
      })),
      h('path', { class: 'ideal', d: `M${area.left},${y(1)}H${area.right}` })),
    h('p', { class: 'muted' }, 'Where the outcomes fell within their forecasts. A U means that the ranges are too narrow, a hump too wide, and a rise to the right that the forecasts are too low. Units that stay at 0 flatten it.'));
}

export function reliabilityCard(rows, threshold) {
  const bins = pooled(rows).filter((bin) => bin.rows > 0);
  const area = plotArea(tileWidth() - 6, HEIGHT);
  // Most probabilities of a rare event are small, so the scales spread those out.
  const x = d3.scaleSqrt([0, 1], [area.left, area.right]);
  const y = d3.scaleSqrt([0, 1], [area.bottom, area.top]);
  const radius = d3.scaleLog([1, Math.max(10, d3.max(bins, (bin) => bin.rows))], [2.5, 7]);
  const [across, up] = [(bin) => x(bin.expected / bin.rows), (bin) => y(bin.observed / bin.rows)];
  return card(`Reliability: ${number(threshold)} or more`, 'on the diagonal is calibrated',
    chart('reliability', 'Reliability plot',
      valueAxis(y, area, percent, PROBABILITIES),
      bottomAxis(x, area, percent, PROBABILITIES),
      h('path', { class: 'ideal', d: `M${x(0)},${y(0)}L${x(1)},${y(1)}` }),
      h('g', { class: 'first' },
        h('path', { class: 'trace', d: d3.line(across, up)(bins) }),
        bins.map((bin) => h('circle', {
          cx: across(bin),
          cy: up(bin),
          r: radius(bin.rows),
          ...tipped([count(bin.rows, 'forecast'), `gave ${percent(bin.expected / bin.rows)} on average`, `and it came to pass in ${percent(bin.observed / bin.rows)}`]),
        })))),
    h('p', { class: 'muted' }, 'How often it came to pass (up) against the probability given (across). A larger dot holds more forecasts.'));
}

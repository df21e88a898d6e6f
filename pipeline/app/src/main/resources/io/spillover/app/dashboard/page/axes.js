// The axes of charts, and the room that they take.
import d3 from './d3.js';
import { h } from './dom.js';
import { mark, periodName } from './format.js';

export function plotArea(width, height) {
  return { left: 46, right: width - 10, top: 8, bottom: height - 20 };
}

export function axis(generator, x, y) {
  return h('g', { class: 'axis', transform: `translate(${x} ${y})`, draw: (element) => d3.select(element).call(generator) });
}

/** With a rule across the plot at each tick. */
export function valueAxis(y, area, format = mark, ticks = y.ticks(4)) {
  return axis(d3.axisLeft(y).tickValues(ticks).tickFormat(format).tickSize(area.left - area.right).tickPadding(6), area.left, 0);
}

export function bottomAxis(x, area, format, ticks) {
  return axis(d3.axisBottom(x).tickValues(ticks).tickFormat(format).tickSize(3), 0, area.bottom);
}

/** Labels periods at even steps, from the start of a year where there is one, and clear of the right edge. */
export function periodAxis(x, area) {
  const periods = x.domain();
  const rough = Math.ceil(periods.length / Math.max(1, Math.floor((area.right - area.left) / 90)));
  const monthly = /^\d{4}-\d\d$/.test(periods[0]);
  const step = monthly ? ([1, 2, 3, 6].find((months) => months >= rough) ?? 12 * Math.ceil(rough / 12)) : rough;
  const first = Math.max(0, periods.findIndex((period) => /-(01|Q1)$/.test(period))) % step;
  const ticks = periods.filter((period, index) => index % step === first && x(period) + x.bandwidth() / 2 < area.right - 14);
  return bottomAxis(x, area, periodName, ticks);
}

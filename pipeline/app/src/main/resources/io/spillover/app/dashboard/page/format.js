const whole = new Intl.NumberFormat('en', { maximumFractionDigits: 0 });
const precise = new Intl.NumberFormat('en', { maximumSignificantDigits: 3 });
const fine = new Intl.NumberFormat('en', { maximumSignificantDigits: 6 });
const compact = new Intl.NumberFormat('en', { notation: 'compact', maximumSignificantDigits: 3 });

export function number(value) {
  if (value == null || Number.isNaN(value)) return '–';
  if (value === 0) return '0';
  const size = Math.abs(value);
  let text;
  if (size < 1e-4 || size >= 1e15) text = value.toExponential(1);
  else if (size >= 1e6) text = compact.format(value);
  else text = (size >= 100 ? whole : precise).format(value);
  return text.replace(/^-/, '−');
}

/** For the round numbers of a scale, where neighbours may differ only after three digits. */
export function mark(value) {
  const size = Math.abs(value);
  return size < 1e-4 || size >= 1e6 ? number(value) : fine.format(value).replace(/^-/, '−');
}

export function signed(value) {
  return (value > 0 ? '+' : '') + number(value);
}

/** A probability is never rounded to a certainty. */
export function percent(share) {
  if (share == null || Number.isNaN(share)) return '–';
  if (share > 0 && share < 0.001) return '< 0.1%';
  if (share > 0.99 && share < 1) return '> 99%';
  return `${share < 0.1 ? Number((100 * share).toFixed(1)) : Math.round(100 * share)}%`;
}

export function position([longitude, latitude]) {
  return `${Math.abs(latitude).toFixed(2)}°${latitude < 0 ? 'S' : 'N'} ${Math.abs(longitude).toFixed(2)}°${longitude < 0 ? 'W' : 'E'}`;
}

export function interval(lower, upper) {
  return lower == null || upper == null ? '' : `${number(lower)} to ${number(upper)}`;
}

export function count(amount, noun) {
  return `${whole.format(amount)} ${noun}${amount === 1 ? '' : 's'}`;
}

export function age(time, now) {
  const seconds = Math.max(0, (now - Date.parse(time)) / 1000);
  if (seconds < 10) return 'just now';
  const [length, unit] = [[86_400, 'day'], [3600, 'hour'], [60, 'minute'], [1, 'second']].find(([least]) => seconds >= least);
  return `${count(Math.floor(seconds / length), unit)} ago`;
}

export function moment(time) {
  return `${time.slice(0, 19).replace('T', ' ')} UTC`;
}

/** Turns `not_converged` into "not converged". */
export function words(name) {
  return name.replaceAll('_', ' ');
}

export function periodName(period) {
  return period === 'all' ? 'all periods' : period;
}

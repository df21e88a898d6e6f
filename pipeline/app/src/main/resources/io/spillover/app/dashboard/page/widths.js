// The room inside a card, in pixels, so that charts are drawn at their size and text keeps its own.
// The numbers follow layout.css.

const GAP = 16;

function room() {
  const narrow = innerWidth <= 600;
  return { main: Math.max(240, Math.min(document.body.clientWidth, 1440)) - (narrow ? 24 : 48), padding: narrow ? 26 : 34 };
}

export function tileWidth() {
  const { main, padding } = room();
  const columns = Math.max(1, Math.floor((main + GAP) / (380 + GAP)));
  return Math.round((main + GAP) / columns - GAP - padding);
}

/** Of the wider side of a split. */
export function splitWidth() {
  const { main, padding } = room();
  return main - padding - (innerWidth > 900 ? 380 + GAP : 0);
}

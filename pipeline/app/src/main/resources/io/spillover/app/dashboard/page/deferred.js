// A part of a view that is slow to load, and that the rest does not wait for.

/** After `load`, the page is drawn again with the part's `value` or `error`. */
export function deferred() {
  let wanted;
  let next = null;
  let busy = false;
  const part = {
    value: null,
    error: null,
    /** One load runs at a time. What was loaded stays in sight meanwhile, unless it was about another `subject`. */
    async load(page, subject, work) {
      if (subject !== wanted) Object.assign(part, { value: null, error: null });
      wanted = subject;
      next = { subject, work };
      while (next && !busy) {
        const started = next;
        [next, busy] = [null, true];
        const outcome = await started.work().then((value) => ({ value, error: null }), ({ message }) => ({ error: message }));
        busy = false;
        if (started.subject === wanted) {
          Object.assign(part, outcome);
          page.redraw();
        }
      }
    },
  };
  return part;
}

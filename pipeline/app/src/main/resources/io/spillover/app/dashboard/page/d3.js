// index.html loads d3's bundle, which is no module, ahead of the page's own code.
export default globalThis.d3;

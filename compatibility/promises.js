// Turns what observe.js saw into lines, one for each thing that a user's program may rely on. A later build keeps the
// promises of a release if it has all of the release's lines.

/** A column's line holds its position, so a column that is added anywhere but at the end is a loss. */
const columns = (csv) => csv.split(/\r?\n/)[0].split(",").map((name, index) => `column ${String(index + 1).padStart(2, "0")} ${name}`);

/** The paths of all fields in a JSON value. */
function fields(value, path = "") {
  if (Array.isArray(value)) return value.flatMap((item) => fields(item, `${path}[]`));
  if (value === null || typeof value !== "object") return [];
  return Object.entries(value).flatMap(([name, inner]) => [`field ${path}.${name}`, ...fields(inner, `${path}.${name}`)]);
}

/** Flags are read from the list of options, and not from descriptions that mention them. */
function flags(help) {
  return [...help.matchAll(/^(?: {2}(-\w)(?:, )?| {6}(?=--))(--[\w-]+)?(=)?/gm)].flatMap(([, short, long, value]) =>
    [short, long].filter(Boolean).map((flag) => `flag ${flag}${value ? " VALUE" : ""}`),
  );
}

function metrics(page) {
  const types = [...page.matchAll(/^# TYPE (spillover_\w+) (\w+)/gm)].map(([, name, type]) => `metric ${name} type ${type}`);
  const samples = [...page.matchAll(/^(spillover_\w+)(?:\{(.*)})? /gm)].flatMap(([, name, labels = ""]) => [
    `metric ${name}`,
    ...[...labels.matchAll(/(\w+)="(?:[^"\\]|\\.)*"/g)].map(([, label]) => `metric ${name} label ${label}`),
  ]);
  return [...types, ...samples];
}

function answer({ status, type, body, heeded }) {
  const shape = type === "application/json" ? fields(JSON.parse(body)) : type === "text/csv" ? columns(body) : [];
  return [`answers ${status} ${type}`, ...shape, ...heeded.map((name) => `parameter ${name}`)];
}

const each = (kind, named, details) =>
  Object.entries(named).flatMap(([name, value]) => [`${kind} ${name}`, ...details(value).map((detail) => `${kind} ${name} ${detail}`)]);

export function promises(seen) {
  const lines = [
    ...each("command", seen.help, flags),
    ...each("study", seen.words, (words) => words.map((word) => `takes ${word}`)),
    ...each("file", seen.files, columns),
    ...each("schema", seen.fingerprints, (header) => [`header ${header}`]),
    ...each("topic", seen.topics, (schemas) => schemas.map((schema) => `carries ${schema}`)),
    ...each("route", seen.answers, answer),
    ...metrics(seen.answers["/metrics"].body),
  ];
  return [...new Set(lines)].sort();
}

/** The release's lines that a build lacks. */
export function losses(released, seen) {
  const kept = new Set(promises(seen));
  return released.filter((line) => !kept.has(line));
}

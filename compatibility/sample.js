// Writes study.yaml and its data, which are the same each time: 12 units on a ring, from 2001 to 2008.
import fs from "node:fs";
import { join } from "node:path";

const UNITS = Array.from({ length: 12 }, (_, unit) => unit);
const YEARS = Array.from({ length: 8 }, (_, year) => 2001 + year);

/** Returns the study's path. */
export function writeSample(directory) {
  // Lehmer's generator, since Math.random takes no seed.
  let state = 20_000_003;
  const uniform = () => (state = (state * 48_271) % 2_147_483_647) / 2_147_483_647;
  const files = {
    "members.csv": ["unit,member", ...UNITS.map((unit) => `U${unit},1`)],
    "borders.csv": ["source,target,year,border", ...UNITS.map((unit) => `U${unit},U${(unit + 1) % UNITS.length},2001,1`)],
    "units.csv": ["unit,year,grievance,price"],
    "events.csv": ["id,version,deleted,unit,year,count"],
    "disputes.csv": ["source,target,year,dispute"],
  };
  for (const year of YEARS) {
    for (const unit of UNITS) {
      // One alert of each rule: the first units are a hot spot, the slope of prices changes in 2007, U9's count
      // surges in that year, and grievances vary enough for a risk to jump.
      const grievance = (unit < 4 ? 1.2 : 0) + uniform();
      const price = (year < 2007 ? 1 : 4) * grievance + uniform();
      const count = unit === 9 && year === 2007 ? 25 : Math.floor(Math.exp(0.7 * grievance) * (0.5 + 2.5 * uniform()));
      files["units.csv"].push(`U${unit},${year},${grievance.toFixed(3)},${price.toFixed(3)}`);
      files["events.csv"].push(`U${unit}-${year},1,,U${unit},${year},${count}`);
      for (const target of UNITS) {
        if (year >= 2006 && target !== unit && uniform() < 0.15 + 0.2 * grievance) {
          files["disputes.csv"].push(`U${unit},U${target},${year},1`);
        }
      }
    }
  }
  fs.mkdirSync(directory, { recursive: true });
  for (const [name, rows] of Object.entries(files)) fs.writeFileSync(join(directory, name), `${rows.join("\n")}\n`);
  fs.copyFileSync(new URL("study.yaml", import.meta.url), join(directory, "study.yaml"));
  return join(directory, "study.yaml");
}

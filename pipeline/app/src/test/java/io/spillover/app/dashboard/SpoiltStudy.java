package io.spillover.app.dashboard;

import io.spillover.app.Workspace;
import java.nio.file.Path;

/**
 * A study in which South Sudan exists from 2011, nothing is known of 2012, Madagascar has no
 * neighbour, and Chad is once spelt wrong.
 */
final class SpoiltStudy {
  private SpoiltStudy() {}

  static Workspace in(Path directory) {
    return new Workspace(directory)
        .study(
            """
            study: spoilt
            period: year
            units: member
            series:
              member: {shape: unit, kind: value, carry: 5, file: members.csv, time: year}
              events: {shape: unit, kind: sum, file: events.csv, time: year, value: events, gaps: [2012]}
              raids: {shape: directed, kind: sum, file: raids.csv, time: year, value: raids}
              border: {shape: undirected, kind: value, absent: zero, file: borders.csv}
            models:
              m: {estimator: ols, formula: events ~ W(events), weights: border}
            """)
        .csv(
            "members.csv",
            """
            unit,year,member SDN,2010,1 TCD,2010,1 ETH,2010,1 KEN,2010,1 MDG,2010,1 SSD,2010,0
            SDN,2011,1 TCD,2011,1 ETH,2011,1 KEN,2011,1 MDG,2011,1 SSD,2011,1
            """)
        .csv(
            "events.csv",
            """
            unit,year,events SDN,2010,9 TCD,2010,4 ETH,2010,2 SDN,2011,7 tcd,2011,5 ETH,2011,1
            SDN,2012,3 SDN,2013,6 SSD,2013,8 KEN,2013,1
            """)
        .csv("raids.csv", "source,target,year,raids SDN,TCD,2010,2 SSD,ETH,2010,1")
        .csv(
            "borders.csv",
            "source,target,border SDN,TCD,1 SDN,ETH,1 ETH,KEN,1 SDN,SSD,1 SSD,KEN,1");
  }
}

package io.spillover.streams;

import io.spillover.study.series.Series;
import io.spillover.study.spec.Study;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * The names of the stages, of their stores and of the internal topics. They are the same for every
 * study, so an edited study finds its stores; stored data depend on them.
 */
public final class InternalNames {
  public static final String ADMIT = "admit";
  public static final String LEDGER = "ledger";
  public static final String TABLES = "tables";
  public static final String PLANNER = "planner";

  /** The planner's second store, which remembers what was published and outlives a rebuild. */
  public static final String PUBLISHED = "published";

  public static final List<String> STORES = List.of(ADMIT, LEDGER, TABLES, PLANNER, PUBLISHED);

  private InternalNames() {}

  /** The consumer group, and the transactional id, that copy a series' own topic. */
  public static String source(Study study, Series series) {
    return study.name() + "-source-" + series.name();
  }

  public static String manifestTopic(Study study) {
    return study.name() + "-manifest";
  }

  /** The stage that reads each topic. */
  public static Map<String, String> stagesByTopic(Study study) {
    Map<String, String> stages = new HashMap<>(Map.of(Topic.INPUT.in(study), ADMIT));
    Stream.of(LEDGER, TABLES, PLANNER)
        .forEach(stage -> stages.put(repartitionTopic(study, stage), stage));
    return stages;
  }

  public static String repartitionTopic(Study study, String stage) {
    return study.name() + "-" + stage + "-repartition";
  }

  public static String changelog(Study study, String store) {
    return study.name() + "-" + store + "-changelog";
  }

  /** The internal topics that follow from the input, and so can be made again. */
  public static List<String> derivedTopics(Study study) {
    return Stream.concat(
            Stream.of(LEDGER, TABLES, PLANNER).map(stage -> repartitionTopic(study, stage)),
            Stream.of(ADMIT, LEDGER, TABLES, PLANNER).map(store -> changelog(study, store)))
        .toList();
  }
}

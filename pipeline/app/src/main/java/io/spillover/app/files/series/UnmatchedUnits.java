package io.spillover.app.files.series;

import java.util.List;
import java.util.Set;

/**
 * The ids of a series that match nothing.
 *
 * @param among what they were looked for in, as a message names it
 * @param candidates the ids that they might have been meant for
 */
public record UnmatchedUnits(
    String series, String among, List<String> ids, Set<String> candidates) {}

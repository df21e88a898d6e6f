package io.spillover.spatial;

import java.util.List;

/**
 * How every unit's expected count responds to a variable of one unit.
 *
 * @param derivatives one for each row of the sample's last slice, the chosen unit's own included
 */
public record UnitImpact(String variable, List<Estimate> derivatives) {}

package io.spillover.study.estimator;

import io.spillover.spatial.Fit;
import io.spillover.spatial.Sample;
import io.spillover.spatial.UnitImpact;
import java.util.List;

/** Gives the derivatives of every unit's expected response by the variables of one unit. */
public interface DerivativeEstimator {
  List<UnitImpact> impactsOf(String unit, Sample sample, Fit fit);
}

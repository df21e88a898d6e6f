/** Spatial weights, spatial lags and spatial-econometric estimators on plain arrays. */
@SuppressWarnings("requires-automatic") // EJML and Hipparchus publish no module descriptors.
module io.spillover.spatial {
  requires ejml.core;
  requires ejml.ddense;
  requires hipparchus.core;
  requires static transitive org.jspecify;

  exports io.spillover.spatial;
}

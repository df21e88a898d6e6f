package io.spillover.study;

import io.spillover.spatial.Estimator;
import io.spillover.spatial.Normalization;
import io.spillover.spatial.Regressor;
import io.spillover.spatial.Term;
import io.spillover.study.expression.Quantity;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A model as the study states it.
 *
 * @param formula as written
 * @param regressors what to compute for each factor of the terms
 * @param notes cautions that go into the message of every fit
 * @param definition a digest of all the settings that its results depend on
 */
public record Model(
    String name,
    String estimatorName,
    Estimator estimator,
    String formula,
    Quantity response,
    List<Term> terms,
    Map<Regressor, Quantity> regressors,
    @Nullable Quantity weights,
    Normalization normalization,
    int window,
    long seed,
    List<String> notes,
    String definition) {}

package io.spillover.app.dashboard;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonMappingException;
import io.javalin.http.HttpStatus;
import io.spillover.study.Shape;
import io.spillover.study.Words;
import io.spillover.study.spec.ModelSpec;
import io.spillover.study.spec.ScenarioSpec;
import io.spillover.study.spec.ScenarioVariables;
import io.spillover.study.spec.Study;
import java.io.IOException;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import org.jspecify.annotations.Nullable;

/** The body of a what-if request. Its keys mean what they do under a study's {@code scenarios}. */
record WhatIfRequest(
    @Nullable String model,
    @Nullable String change,
    @Nullable List<@Nullable String> units,
    @Nullable Double by,
    @Nullable Double to,
    @Nullable Double from,
    @Nullable Integer draws) {
  private static final int MAX_DRAWS = 2000;
  private static final int DEFAULT_DRAWS = 200;

  static WhatIfRequest parse(byte[] body) throws IOException {
    String expected = "send one JSON object with model, change, units, by or to, from and draws.";
    try {
      return Optional.ofNullable(Responses.JSON.readValue(body, WhatIfRequest.class))
          .orElseThrow(() -> HttpError.badRequest("The body is null; " + expected));
    } catch (JsonProcessingException e) {
      String key =
          e instanceof JsonMappingException mapping && !mapping.getPath().isEmpty()
              ? mapping.getPath().get(0).getFieldName()
              : null;
      throw HttpError.badRequest(
          "The body cannot be read"
              + (key == null ? "" : " at " + Words.quote(key))
              + "; "
              + expected);
    }
  }

  ScenarioSpec toScenario(Study study, Set<String> knownUnits) {
    ModelSpec fitted =
        requireNonNull(study.models().get(known("model", model, study.models().keySet())));
    SortedMap<String, Shape> levers = ScenarioVariables.of(study, fitted);
    String lever = known("series or variable to change called", change, levers.keySet());
    Double amount = by == null ? to : by;
    if (amount == null || (by != null && (to != null || from != null))) {
      throw HttpError.badRequest(
          "Give either 'by', an amount to add, or 'to', a new value; 'from' goes with 'to'.");
    }
    if (!Double.isFinite(amount) || (from != null && !Double.isFinite(from))) {
      throw HttpError.badRequest("The amount is too large to be a number.");
    }
    int kept = requireNonNullElse(draws, DEFAULT_DRAWS);
    if (kept < 0 || kept > MAX_DRAWS) {
      throw HttpError.badRequest("'draws' is " + kept + "; give 0 to " + MAX_DRAWS + ".");
    }
    Set<String> changed = new LinkedHashSet<>();
    if (units != null) {
      units.forEach(unit -> changed.add(known("unit", unit, knownUnits)));
    }
    return new ScenarioSpec(
        "what-if",
        fitted,
        lever,
        requireNonNull(levers.get(lever)),
        changed,
        Set.of(),
        from,
        by != null,
        amount,
        kept,
        toString());
  }

  private static String known(String noun, @Nullable String word, Set<String> known) {
    return QueryParameters.known(noun, requireNonNullElse(word, ""), known, HttpStatus.BAD_REQUEST);
  }
}

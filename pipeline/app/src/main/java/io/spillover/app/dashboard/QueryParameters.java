package io.spillover.app.dashboard;

import io.javalin.http.Context;
import io.javalin.http.HttpStatus;
import io.spillover.app.copies.ResultStore;
import io.spillover.streams.Topic;
import io.spillover.study.Words;
import io.spillover.study.result.Subject;
import io.spillover.study.spec.Study;
import java.util.Collection;
import java.util.List;
import java.util.stream.Stream;
import org.apache.avro.specific.SpecificRecord;
import org.jspecify.annotations.Nullable;

/** A request's parameters, checked. */
record QueryParameters(Context request) {
  String text(String name) {
    String value = request.queryParam(name);
    if (value == null) {
      throw HttpError.badRequest("The parameter '" + name + "' is missing.");
    }
    return value;
  }

  /** One of the known words. */
  String choice(String name, Collection<String> known) {
    return known(name, text(name), known, HttpStatus.NOT_FOUND);
  }

  /** One of the known words, or null if the parameter is not given. */
  @Nullable String optionalChoice(String name, Collection<String> known) {
    return request.queryParam(name) == null ? null : choice(name, known);
  }

  static String known(String noun, String word, Collection<String> known, HttpStatus otherwise) {
    if (!known.contains(word)) {
      throw new HttpError(
          otherwise,
          "There is no " + noun + " " + Words.quote(word) + "; " + Words.suggest(word, known));
    }
    return word;
  }

  @Nullable Boolean flag(String name) {
    String value = request.queryParam(name);
    if (value != null && !value.equals("true") && !value.equals("false")) {
      throw HttpError.badRequest(
          "'" + name + "' is " + Words.quote(value) + "; give true or false.");
    }
    return value == null ? null : Boolean.valueOf(value);
  }

  /** A most to return, which is boundless unless given. */
  int bound(String name) {
    String value = request.queryParam(name);
    if (value != null && !value.matches("[1-9]\\d{0,8}")) {
      throw HttpError.badRequest(
          "'" + name + "' is " + Words.quote(value) + "; give a whole number from 1.");
    }
    return value == null ? Integer.MAX_VALUE : Integer.parseInt(value);
  }

  /** The layer that {@code kind} and {@code name} choose. */
  ResultStore.Name layer(ResultStore results) {
    Topic topic =
        Topic.named(choice("kind", OutputView.LAYERS.stream().map(Topic::suffix).toList()));
    return new ResultStore.Name(topic, choice("name", results.names(topic)));
  }

  /** A topic's messages about the subject that is named or all, in one period or the last few. */
  Stream<SpecificRecord> select(ResultStore results, Topic topic, Subject subject, Study study) {
    Collection<String> known = subject.shapes(study).keySet();
    Collection<String> names =
        request.queryParam(subject.column()) == null
            ? known
            : List.of(choice(subject.column(), known));
    return results.messages(topic, names, request.queryParam("period"), bound("last"));
  }
}

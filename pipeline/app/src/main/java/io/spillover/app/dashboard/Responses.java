package io.spillover.app.dashboard;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.StreamWriteFeature;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.MapperFeature;
import com.fasterxml.jackson.databind.PropertyNamingStrategies;
import com.fasterxml.jackson.databind.SequenceWriter;
import com.fasterxml.jackson.databind.SerializationFeature;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.javalin.config.RoutesConfig;
import io.javalin.http.Context;
import io.spillover.app.files.cells.CsvText;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStreamWriter;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Writes records as JSON or CSV, with their components' names in snake case. */
final class Responses {
  static final JsonMapper JSON =
      JsonMapper.builder()
          .propertyNamingStrategy(PropertyNamingStrategies.SNAKE_CASE)
          .enable(StreamWriteFeature.USE_FAST_DOUBLE_WRITER)
          .disable(StreamWriteFeature.AUTO_CLOSE_TARGET)
          .disable(SerializationFeature.FLUSH_AFTER_WRITE_VALUE)
          .enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
          .disable(DeserializationFeature.ACCEPT_FLOAT_AS_INT)
          .disable(MapperFeature.ALLOW_COERCION_OF_SCALARS)
          .build();

  private Responses() {}

  static void json(Context request, Record body) {
    json(request, bytes(body));
  }

  static void json(Context request, byte[] body) {
    request.contentType("application/json").result(body);
  }

  static byte[] bytes(Record body) {
    try {
      return JSON.writeValueAsBytes(body);
    } catch (JsonProcessingException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Serves rows at {@code /api/NAME} as a JSON array, and at {@code /api/NAME.csv}. */
  static void table(
      RoutesConfig routes,
      String name,
      List<String> header,
      Function<QueryParameters, Stream<ObjectNode>> rows) {
    routes.get("/api/" + name, request -> array(request, rows.apply(new QueryParameters(request))));
    download(routes, name, header, rows);
  }

  /** The same, with a record's components as the columns. */
  static <R extends Record> void table(
      RoutesConfig routes, String name, Class<R> type, Function<QueryParameters, Stream<R>> rows) {
    table(routes, name, header(type), query -> rows.apply(query).map(JSON::valueToTree));
  }

  /** Serves rows at {@code /api/NAME.csv} alone. */
  static <R extends Record> void download(
      RoutesConfig routes, String name, Class<R> type, Function<QueryParameters, Stream<R>> rows) {
    download(routes, name, header(type), query -> rows.apply(query).map(JSON::valueToTree));
  }

  private static void download(
      RoutesConfig routes,
      String name,
      List<String> header,
      Function<QueryParameters, Stream<ObjectNode>> rows) {
    routes.get(
        "/api/" + name + ".csv",
        request -> {
          Stream<String> lines =
              rows.apply(new QueryParameters(request))
                  .map(row -> line(header.stream().map(column -> cell(row.path(column)))));
          csv(request, name, Stream.concat(Stream.of(line(header.stream())), lines));
        });
  }

  private static List<String> header(Class<? extends Record> type) {
    return Stream.of(type.getRecordComponents())
        .map(component -> component.getName().replaceAll("[A-Z]", "_$0").toLowerCase(Locale.ROOT))
        .toList();
  }

  static void csv(Context request, String name, Stream<String> lines) throws IOException {
    request
        .contentType("text/csv; charset=utf-8")
        .header(
            "Content-Disposition",
            "attachment; filename=\"" + name.replaceAll("[^\\w.-]", "_") + ".csv\"");
    Writer out = new BufferedWriter(new OutputStreamWriter(request.outputStream(), UTF_8), 1 << 16);
    for (Iterator<String> each = lines.iterator(); each.hasNext(); ) {
      out.write(each.next());
    }
    out.flush();
  }

  /** One line of CSV, from numbers, texts and nulls. */
  static String line(Stream<?> cells) {
    StringBuilder line = new StringBuilder();
    cells.forEachOrdered(
        cell -> {
          if (cell instanceof Number number) {
            CsvText.appendNumber(line, number.doubleValue());
          } else if (cell != null) {
            line.append(CsvText.escape(cell.toString()));
          }
          line.append(',');
        });
    line.setCharAt(line.length() - 1, '\n');
    return line.toString();
  }

  /** JSON has no word for NaN or infinity. */
  static @Nullable Double finite(@Nullable Double value) {
    return value != null && Double.isFinite(value) ? value : null;
  }

  static @Nullable String text(@Nullable CharSequence text) {
    return text == null ? null : text.toString();
  }

  private static void array(Context request, Stream<ObjectNode> rows) throws IOException {
    request.contentType("application/json");
    try (SequenceWriter array = JSON.writer().writeValuesAsArray(request.outputStream())) {
      for (Iterator<ObjectNode> each = rows.iterator(); each.hasNext(); ) {
        array.write(each.next());
      }
    }
  }

  private static @Nullable Object cell(JsonNode value) {
    return value.isNumber()
        ? value.numberValue()
        : value.isBoolean() ? value.asText() : value.textValue();
  }
}

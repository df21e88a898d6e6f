package io.spillover.app.dashboard;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.javalin.config.RoutesConfig;
import io.spillover.app.copies.ResultStore;
import io.spillover.streams.Topic;
import io.spillover.streams.codec.ResultDecoder;
import io.spillover.study.result.Column;
import io.spillover.study.result.ResultKind;
import io.spillover.study.result.ResultTable;
import io.spillover.study.spec.Study;
import java.util.Iterator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.avro.specific.SpecificRecord;
import org.jspecify.annotations.Nullable;

/** Serves each kind of result that is no map layer at {@code /api/KIND}, as JSON and as CSV. */
final class TableRoutes {
  private TableRoutes() {}

  static void addTo(RoutesConfig routes, Study study, ResultStore results) {
    for (ResultKind kind : ResultKind.values()) {
      if (!kind.isLayer()) {
        Topic topic = Topic.of(kind);
        List<String> header =
            Stream.concat(
                    Stream.of(kind.subject().column(), "period", "state"),
                    kind.columns().stream().map(Column::name))
                .toList();
        Responses.table(
            routes,
            topic.suffix(),
            header,
            query ->
                query
                    .select(results, topic, kind.subject(), study)
                    .flatMap(block -> rows(topic, block, variant(kind, query))));
      }
    }
  }

  /** The horizon or the like that is asked for, under its column's name; null for all. */
  private static @Nullable String variant(ResultKind kind, QueryParameters query) {
    return kind.variantColumn()
        .map(column -> query.request().queryParam(column.name()))
        .orElse(null);
  }

  private static Stream<ObjectNode> rows(
      Topic topic, SpecificRecord block, @Nullable String variant) {
    ResultTable table = ResultDecoder.table(topic, block);
    String state = ResultDecoder.stamp(block).getState().toString();
    return table.parts().stream()
        .filter(part -> variant == null || variant.equals(part.variant()))
        .flatMap(
            part -> IntStream.range(0, part.size()).mapToObj(row -> row(table, state, part, row)));
  }

  private static ObjectNode row(ResultTable table, String state, ResultTable.Part part, int row) {
    ObjectNode json =
        Responses.JSON
            .createObjectNode()
            .put(table.kind().subject().column(), table.name())
            .put("period", table.period())
            .put("state", state);
    Iterator<List<String>> keys = part.keys().iterator();
    Iterator<double[]> values = part.values().iterator();
    for (Column column : table.kind().columns()) {
      switch (column.role()) {
        case VARIANT -> putKey(json, column, part.variant());
        case KEY -> putKey(json, column, keys.next().get(row));
        default -> json.put(column.name(), Responses.finite(values.next()[row]));
      }
    }
    return json;
  }

  private static void putKey(ObjectNode json, Column column, String key) {
    if (column.integer() && !key.isEmpty()) {
      json.put(column.name(), Integer.parseInt(key));
    } else {
      json.put(column.name(), key.isEmpty() ? null : key);
    }
  }
}

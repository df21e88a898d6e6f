package io.spillover.study.result;

import io.spillover.spatial.Rows;
import java.util.AbstractList;
import java.util.Collections;
import java.util.List;
import java.util.function.IntUnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * One period's rows of a {@link ResultKind}.
 *
 * @param name that of its subject
 * @param parts those without rows are left out
 * @param problem why it could not be computed; it then has no parts
 * @param note a caution, or why numbers are missing although nothing failed
 */
public record ResultTable(
    ResultKind kind,
    String name,
    String period,
    List<Part> parts,
    @Nullable String problem,
    @Nullable String note) {

  public ResultTable {
    parts = parts.stream().filter(part -> part.size() > 0).toList();
    for (Part part : parts) {
      if (part.keys().size() != kind.keyColumns().size()
          || part.values().size() != kind.valueColumns().size()
          || part.variant().isEmpty() != kind.variantColumn().isEmpty()) {
        throw new IllegalArgumentException("a part of " + kind + " must have " + kind.columns());
      }
    }
  }

  /**
   * The rows that share a variant, column by column in the order of their kind.
   *
   * @param variant such as the horizon; empty if the kind has none
   * @param keys an empty text stands for none
   * @param values NaN is missing
   */
  public record Part(String variant, List<List<String>> keys, List<double[]> values) {
    /** Rows whose keys are a unit, a source and a target. */
    public static Part ofCells(String variant, Rows rows, List<double[]> values) {
      List<String> none = Collections.nCopies(rows.size(), "");
      List<String> sources = ids(rows, rows::source);
      return new Part(
          variant,
          rows.dyadic()
              ? List.of(none, sources, ids(rows, rows::target))
              : List.of(sources, none, none),
          values);
    }

    public int size() {
      return values.isEmpty() ? 0 : values.get(0).length;
    }

    /** A view, since a table of dyads can have millions of rows. */
    private static List<String> ids(Rows rows, IntUnaryOperator unitOfRow) {
      return new AbstractList<>() {
        @Override
        public String get(int row) {
          return rows.units().get(unitOfRow.applyAsInt(row));
        }

        @Override
        public int size() {
          return rows.size();
        }
      };
    }
  }
}

package io.spillover.app.copies;

import io.spillover.study.result.ResultTable;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What is known of a block of rows without decoding it, so that one variant or one unit is read
 * from the few blocks that hold it.
 *
 * @param least with {@code greatest}, the range as text of the ids that its rows name
 */
public record BlockIndex(
    String variant,
    String least,
    String greatest,
    @Nullable String problem,
    @Nullable String note) {
  /** The keys of a layer's row begin with a unit, a source and a target. */
  public static final int ID_COLUMNS = 3;

  /** For a message that is no part of a layer, and is only ever read whole. */
  public static final BlockIndex NONE = new BlockIndex("", "", "", null, null);

  /** Of a layer's block, decoded. */
  public static BlockIndex of(ResultTable block) {
    String least = "";
    String greatest = "";
    for (ResultTable.Part part : block.parts()) {
      for (List<String> ids : part.keys().subList(0, Math.min(ID_COLUMNS, part.keys().size()))) {
        for (String id : ids) {
          if (!id.isEmpty()) {
            least = least.isEmpty() || id.compareTo(least) < 0 ? id : least;
            greatest = id.compareTo(greatest) > 0 ? id : greatest;
          }
        }
      }
    }
    String variant = block.parts().isEmpty() ? "" : block.parts().get(0).variant();
    return new BlockIndex(variant, least, greatest, block.problem(), block.note());
  }

  boolean mayName(String unit) {
    return unit.compareTo(least) >= 0 && unit.compareTo(greatest) <= 0;
  }
}

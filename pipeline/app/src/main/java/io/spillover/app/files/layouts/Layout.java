package io.spillover.app.files.layouts;

import io.spillover.app.files.profile.TableProfile;
import java.util.List;

/** A way in which tables are laid out. To add one, add it to {@link Layouts}. */
interface Layout {
  /** The table's readings; none if it is not laid out in this way. */
  List<Reading> read(TableProfile table);
}

package io.spillover.streams;

import static java.util.Objects.requireNonNull;

import io.spillover.study.table.ByteReader;
import io.spillover.study.table.Claim;
import io.spillover.study.table.Entry;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The second stage: holds the current record of each identity, so that a duplicate changes nothing
 * and a correction or a withdrawal becomes a change of tables.
 */
final class Ledger {
  private final Stage stage;
  private final Drawer claims;
  private final Marks marks;
  private final Lulls lulls;

  Ledger(Stage stage, int inputPartitions) {
    this.stage = stage;
    lulls = new Lulls(stage, inputPartitions);
    claims = stage.drawer(PipelineTopology.LEDGER, 'c');
    marks = new Marks(stage.drawer(PipelineTopology.LEDGER, 'm'), inputPartitions);
  }

  void accept(Message message) {
    if (message instanceof Message.Filing filing) {
      file(filing);
    } else if (message instanceof Message.Lull lull) {
      lulls.accept(lull);
    } else if (message instanceof Message.Mark mark && marks.raise(mark)) {
      stage.broadcastMark(mark.series(), marks.least(mark.series()));
    }
  }

  private void file(Message.Filing filing) {
    Drawer.Content key = out -> out.text(filing.series()).text(filing.identity());
    ByteReader stored = claims.get(key);
    Claim current = stored == null ? null : Claim.read(stored);
    if (current != null && !filing.claim().beats(current)) {
      return;
    }
    // A withdrawal is kept too: it must outrank an older record that arrives later.
    claims.put(key, filing.claim()::write);
    Entry removed = current == null ? null : current.entry();
    Entry added = filing.claim().entry();
    if (removed != null && added != null && removed.period() != added.period()) {
      change(filing, removed, null);
      change(filing, null, added);
    } else if (!Objects.equals(removed, added)) {
      change(filing, removed, added);
    }
  }

  private void change(Message.Filing filing, @Nullable Entry removed, @Nullable Entry added) {
    int period = requireNonNull(removed == null ? added : removed).period();
    stage.pass(
        new TableId(filing.series(), period).spread(),
        new Message.Change(filing.series(), filing.summed(), removed, added));
  }
}

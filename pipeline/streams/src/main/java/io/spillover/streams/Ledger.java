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
final class Ledger implements Step.Inner {
  private final Stage stage;
  private final Drawer claims;
  private final Marks marks;
  private final Lulls lulls;
  private final Horizon horizon;
  private final Purge purge;

  Ledger(Stage stage, Shared shared, int inputPartitions) {
    this.stage = stage;
    lulls = new Lulls(stage, inputPartitions);
    claims = stage.drawer(PipelineTopology.LEDGER, 'c');
    marks = new Marks(stage.drawer(PipelineTopology.LEDGER, 'm'), inputPartitions);
    horizon = new Horizon(stage, PipelineTopology.LEDGER, shared);
    purge =
        new Purge(stage, claims, (key, value) -> hasExpired(key.text(), Claim.read(value).entry()));
    if (horizon.isSet()) {
      purge.request();
    }
  }

  @Override
  public void accept(Message message) {
    if (message instanceof Message.Filing filing) {
      file(filing);
    } else if (message instanceof Message.Lull lull) {
      lulls.accept(lull);
    } else if (message instanceof Message.Mark mark && marks.raise(mark)) {
      stage.broadcastMark(mark.series(), marks.least(mark.series()));
      if (horizon.advance(mark.series(), marks.least(mark.series()))) {
        purge.request();
      }
    }
  }

  private void file(Message.Filing filing) {
    Drawer.Content key = out -> out.text(filing.series()).text(filing.identity());
    ByteReader stored = claims.get(key);
    Claim current = stored == null ? null : Claim.read(stored);
    // So that it does not matter how far the purge has come.
    if (current != null && hasExpired(filing.series(), current.entry())) {
      current = null;
    }
    if (current != null && !filing.claim().beats(current)) {
      return;
    }
    // A withdrawal is kept too: it must outrank an older record that arrives later.
    claims.put(key, filing.claim()::write);
    Entry removed = current == null ? null : current.entry();
    Entry added =
        hasExpired(filing.series(), filing.claim().entry()) ? null : filing.claim().entry();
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

  private boolean hasExpired(String series, @Nullable Entry entry) {
    return entry != null && horizon.hasExpired(series, entry.period());
  }
}

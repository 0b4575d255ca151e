package dev.ogive.internal.background;

import dev.ogive.internal.catalog.Counters;
import dev.ogive.internal.catalog.Counters.Counter;
import dev.ogive.internal.catalog.Family;
import dev.ogive.internal.catalog.FilterFeedback;
import dev.ogive.internal.catalog.SavedMisses;
import dev.ogive.internal.catalog.Timeline;
import dev.ogive.internal.compaction.Compaction;
import dev.ogive.internal.compaction.NewTables;
import dev.ogive.internal.compaction.Rewrite;
import dev.ogive.internal.level.LiveTable;
import dev.ogive.internal.memtable.Memtable;
import java.util.List;
import java.util.function.Function;

/** Writes a family's new tables with filters that learn from its look-ups, and counts the work. */
public final class FamilyTables {
  private final NewTables.Home home;
  private final Timeline timeline;
  private final SavedMisses savedMisses;
  private final Counters counters;
  private final long tableBytes;

  public FamilyTables(
      NewTables.Home home,
      Timeline timeline,
      SavedMisses savedMisses,
      Counters counters,
      long tableBytes) {
    this.home = home;
    this.timeline = timeline;
    this.savedMisses = savedMisses;
    this.counters = counters;
    this.tableBytes = tableBytes;
  }

  /** {@code bottom} says that the family has no older tables. */
  List<LiveTable> flush(Family family, Memtable memtable, boolean bottom, long storeSequence) {
    return write(family, bottom, List.of(), storeSequence, it -> it.flush(memtable));
  }

  /** {@code checkWanted} is called now and then, and ends the merge by throwing. */
  List<LiveTable> merge(
      Family family, Compaction compaction, long storeSequence, Runnable checkWanted) {
    return write(
        family,
        compaction.bottom(),
        compaction.inputs(),
        storeSequence,
        it -> it.merge(compaction, tableBytes, checkWanted));
  }

  private List<LiveTable> write(
      Family family,
      boolean bottom,
      List<LiveTable> inputs,
      long storeSequence,
      Function<Rewrite, List<LiveTable>> work) {
    long startNanos = System.nanoTime();
    List<byte[]> nonKeys = family.feedback().nonKeys(bottom, inputs);
    NewTables output =
        new NewTables(home, family.id(), family.name(), storeSequence, family.options(), nonKeys);
    List<LiveTable> tables = work.apply(new Rewrite(output, timeline.snapshots(), bottom));
    try {
      counters.add(Counter.COMPACTION_NANOS, System.nanoTime() - startNanos);
      counters.add(Counter.TRAINING_NANOS, output.trainingNanos());
      counters.add(
          inputs.isEmpty() ? Counter.FLUSH_BYTES : Counter.COMPACTION_BYTES,
          tables.stream().mapToLong(LiveTable::fileBytes).sum());
      FilterFeedback.noteReplacement(inputs, tables);
      savedMisses.afterTraining(family);
      return tables;
    } catch (RuntimeException | Error e) {
      tables.forEach(LiveTable::discard);
      throw e;
    }
  }
}

package dev.ogive.internal.compaction;

import dev.ogive.internal.level.LiveTable;
import dev.ogive.internal.level.Run;
import dev.ogive.internal.memtable.Memtable;
import dev.ogive.internal.read.KeyBuffer;
import dev.ogive.internal.read.Merge;
import dev.ogive.internal.read.Source;
import dev.ogive.table.internal.entry.EntryCursor;
import dev.ogive.table.internal.entry.RangeDeletions;
import dev.ogive.table.internal.entry.RangeTombstone;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Writes a memtable or a compaction's inputs to new tables, leaving out what nobody can see.
 *
 * <p>Snapshots cut the sequences into stripes. Within a stripe only a key's newest version can be
 * seen, and only if no range tombstone of that stripe covers it. At the bottom, tombstones of the
 * oldest stripe have nothing left to hide and go, and its values need no sequence.
 */
public final class Rewrite {
  private static final int ENTRIES_BETWEEN_CHECKS = 1024;

  private final NewTables factory;
  private final long[] snapshots;
  private final boolean bottom;

  /** Takes the open snapshots in ascending order, as of a moment after the inputs were chosen. */
  public Rewrite(NewTables factory, long[] snapshots, boolean bottom) {
    this.factory = factory;
    this.snapshots = snapshots;
    this.bottom = bottom;
  }

  /** Returns one table, or none if nothing is left. */
  public List<LiveTable> flush(Memtable memtable) {
    RangeDeletions deletions = memtable.rangeDeletions();
    Source source = new Source(memtable.cursor(), deletions);
    return write(List.of(source), List.of(), deletions, Long.MAX_VALUE, () -> {});
  }

  /** {@code checkWanted} is called now and then, and ends the merge by throwing. */
  public List<LiveTable> merge(Compaction compaction, long tableBytes, Runnable checkWanted) {
    RangeDeletions deletions =
        RangeDeletions.of(
            compaction.inputs().stream()
                .flatMap(table -> table.rangeTombstones().stream())
                .toList());
    List<Source> sources = new ArrayList<>();
    for (List<LiveTable> run : compaction.runs()) {
      List<LiveTable> needed = run.stream().filter(it -> !isWhollyDeleted(it, deletions)).toList();
      if (!needed.isEmpty()) {
        sources.add(new Source(new Run(needed), false));
      }
    }
    return write(sources, compaction.inputs(), deletions, tableBytes, checkWanted);
  }

  /** Such a table need not be read. */
  private boolean isWhollyDeleted(LiveTable table, RangeDeletions deletions) {
    byte[] from = table.span().from();
    RangeTombstone newest = deletions.newestOver(from, from.length, stripeEnd(0));
    return newest != null
        && newest.sequence() > table.newestSequence()
        && Arrays.compareUnsigned(table.span().to(), newest.to()) <= 0;
  }

  private List<LiveTable> write(
      List<Source> sources,
      List<LiveTable> inputs,
      RangeDeletions deletions,
      long tableBytes,
      Runnable checkWanted) {
    List<RangeTombstone> kept =
        deletions.all().stream().filter(it -> !isSettled(it.sequence())).toList();
    try (RunWriter output = new RunWriter(factory, tableBytes, kept)) {
      output.expect(inputs);
      copyVisible(new Merge(sources), deletions, output, checkWanted);
      return output.finish();
    }
  }

  private void copyVisible(
      Merge merge, RangeDeletions deletions, RunWriter output, Runnable checkWanted) {
    KeyBuffer key = new KeyBuffer();
    long lastStripe = -1;
    boolean keyWritten = false;
    int entries = 0;
    for (merge.seek(new byte[0]); merge.hasEntry(); merge.advance()) {
      if (entries++ % ENTRIES_BETWEEN_CHECKS == 0) {
        checkWanted.run();
      }
      EntryCursor entry = merge.entry();
      long sequence = entry.sequence();
      long stripe = stripeEnd(sequence);
      if (!key.matches(entry)) {
        key.set(entry);
        keyWritten = false;
      } else if (stripe == lastStripe) {
        continue;
      }
      lastStripe = stripe;
      boolean settled = isSettled(sequence);
      if (!(settled && entry.isTombstone()) && !isCovered(entry, stripe, deletions)) {
        output.add(entry, settled ? 0 : sequence, !keyWritten);
        keyWritten = true;
      }
    }
  }

  private static boolean isCovered(EntryCursor entry, long stripe, RangeDeletions deletions) {
    if (deletions.isEmpty()) {
      return false;
    }
    RangeTombstone newest = deletions.newestOver(entry.keyBuffer(), entry.keyLength(), stripe);
    return newest != null && newest.sequence() > entry.sequence();
  }

  /** Whether every reader sees this write, and nothing older lies below it. */
  private boolean isSettled(long sequence) {
    return bottom && (snapshots.length == 0 || sequence <= snapshots[0]);
  }

  /** The oldest snapshot that sees a sequence. */
  private long stripeEnd(long sequence) {
    int index = Arrays.binarySearch(snapshots, sequence);
    int stripe = index >= 0 ? index : -index - 1;
    return stripe < snapshots.length ? snapshots[stripe] : Long.MAX_VALUE;
  }
}

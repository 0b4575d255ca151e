package dev.ogive.internal.catalog;

import dev.ogive.internal.level.FilterCounts;
import dev.ogive.internal.level.Layout;
import dev.ogive.internal.level.LiveTable;
import dev.ogive.internal.misses.FilterWatch;
import dev.ogive.internal.misses.FilterWatch.Verdict;
import dev.ogive.internal.misses.MissFile;
import dev.ogive.internal.read.View;
import dev.ogive.table.FilterLearning;
import dev.ogive.table.internal.bytes.KeyHash;
import dev.ogive.table.internal.filter.train.KeySample;
import java.util.List;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.ReentrantLock;

/**
 * Carries one family's look-ups to its filters: as samples to train on, and as a review of the
 * rates that the filters really have.
 *
 * <p>A table with nothing older below it is asked in vain only for absent keys. Any other table is
 * also passed over on the way to older ones, so it trains on a sample of all look-ups.
 */
public final class FilterFeedback {
  private static final int MIN_MISS_BYTES = 512 << 10;
  private static final int ENTRIES_PER_MISS_BYTE = 16;
  private static final int LOOKUP_BYTES = 128 << 10;
  private static final int LOOKUPS_PER_TABLE_REVIEW = 512;

  final KeySample misses = new KeySample(MIN_MISS_BYTES);
  private final KeySample lookups = new KeySample(LOOKUP_BYTES);
  private final Family family;
  private final AtomicInteger ticksToReview = new AtomicInteger();
  private final ReentrantLock reviewLock = new ReentrantLock();

  /** Tables numbered below this were trained before the misses were last cleared. */
  private long firstTableOfSample;

  /** The filter counts of tables that are gone. */
  private final AtomicLong pastFalsePositives = new AtomicLong();

  private final AtomicLong pastRejections = new AtomicLong();

  /** The store that the look-ups are made in. */
  public interface Listener {
    boolean wantsSamples();

    /** Some table should be rewritten, because its filter lets too many absent keys pass. */
    void filterDrifted();
  }

  FilterFeedback(Family family) {
    this.family = family;
  }

  void keepCountsOf(LiveTable gone) {
    pastFalsePositives.addAndGet(gone.filterCounts().falsePositives());
    pastRejections.addAndGet(gone.filterCounts().rejections());
  }

  public long pastFalsePositives() {
    return pastFalsePositives.get();
  }

  public long pastRejections() {
    return pastRejections.get();
  }

  /**
   * Called before every get. Nearly always it only draws a number, which is for {@link #missed}.
   */
  public int lookingUp(Listener store, byte[] key) {
    int draw = ThreadLocalRandom.current().nextInt();
    if ((draw & lookups.skipMask()) == 0) {
      offer(lookups, store, key);
      if (draw % KeySample.SPARSE == 0 && ticksToReview.decrementAndGet() <= 0 && review()) {
        store.filterDrifted();
      }
    }
    return draw;
  }

  /** Called after a get that found nothing. */
  public void missed(Listener store, byte[] key, int draw) {
    if ((draw & misses.skipMask()) == 0) {
      offer(misses, store, key);
    }
  }

  private void offer(KeySample sample, Listener store, byte[] key) {
    if (learns() && store.wantsSamples()) {
      sample.offer(key, KeyHash.of(key));
    } else {
      sample.stopFilling();
    }
  }

  boolean learns() {
    return family.options().filter().learning() != FilterLearning.OFF;
  }

  /** Returns whether some filter has just been found to have drifted. */
  private boolean review() {
    View view = family.viewIfLive();
    if (view == null || !reviewLock.tryLock()) {
      return false;
    }
    try {
      List<LiveTable> tables = view.levels().layout().tables();
      ticksToReview.set((tables.size() + 4) * LOOKUPS_PER_TABLE_REVIEW / KeySample.SPARSE);
      boolean drifted = false;
      // By index, because a get into a buffer should not allocate an iterator.
      for (int i = 0; i < tables.size(); i++) {
        LiveTable table = tables.get(i);
        FilterWatch watch = table.filterWatch();
        if (watch != null) {
          drifted |= review(table, watch, tables);
        }
      }
      return drifted;
    } finally {
      reviewLock.unlock();
    }
  }

  private boolean review(LiveTable table, FilterWatch watch, List<LiveTable> newestFirst) {
    FilterCounts counts = table.filterCounts();
    Verdict before = watch.verdict();
    Verdict after =
        watch.review(
            counts.rejections() + counts.falsePositives(),
            family.options().filter().falsePositiveRate());
    if (before == Verdict.FINE && after == Verdict.SUSPECT) {
      renewSample(table, newestFirst);
    }
    return before != after && after == Verdict.DRIFTED;
  }

  /** Drops the sample that misled a table, so that a fresh one is ready if it must be rebuilt. */
  private void renewSample(LiveTable suspect, List<LiveTable> newestFirst) {
    lookups.clear();
    boolean bottom =
        newestFirst.subList(newestFirst.indexOf(suspect) + 1, newestFirst.size()).stream()
            .noneMatch(older -> older.span().overlaps(suspect.span()));
    if (bottom && suspect.file().number() >= firstTableOfSample) {
      misses.clear();
      newestFirst.forEach(
          table -> firstTableOfSample = Math.max(firstTableOfSample, table.file().number() + 1));
    }
  }

  /** Lets the sample of misses grow with the family, at half a bit for each entry. */
  void fitTo(Layout layout) {
    long entries = layout.tables().stream().mapToLong(it -> it.entries()).sum();
    long bytes = Math.max(MIN_MISS_BYTES, entries / ENTRIES_PER_MISS_BYTE);
    misses.setBudgetBytes((int) Math.min(MissFile.MAX_SAMPLE_BYTES, bytes));
  }

  /** What new tables train on. {@code inputs} are the tables that they replace. */
  public List<byte[]> nonKeys(boolean bottom, List<LiveTable> inputs) {
    // Look-ups that keep shifting get a plain filter, rather than one rewrite after another.
    if (!learns()
        || (inputs.size() == 1 && inputs.get(0).filterDrifted() && rebuilt(inputs.get(0)))) {
      return List.of();
    }
    List<byte[]> recent = bottom ? List.of() : lookups.keys();
    return recent.isEmpty() ? misses.keys() : recent;
  }

  private static boolean rebuilt(LiveTable table) {
    FilterWatch watch = table.filterWatch();
    return watch != null && watch.isRebuilt();
  }

  public static void noteReplacement(List<LiveTable> inputs, List<LiveTable> outputs) {
    if (inputs.stream().anyMatch(LiveTable::filterDrifted)) {
      for (LiveTable output : outputs) {
        FilterWatch watch = output.filterWatch();
        if (watch != null) {
          watch.markRebuilt();
        }
      }
    }
  }
}

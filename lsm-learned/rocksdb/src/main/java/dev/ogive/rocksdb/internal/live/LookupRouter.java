package dev.ogive.rocksdb.internal.live;

import static java.util.Objects.requireNonNull;

import dev.ogive.rocksdb.Fallback;
import dev.ogive.rocksdb.internal.lookup.Answer;
import dev.ogive.table.internal.bytes.KeyHash;
import java.lang.invoke.VarHandle;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.LongAdder;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rocksdb.ReadOptions;
import org.rocksdb.ReadTier;
import org.rocksdb.RocksDBException;

/**
 * Decides whether the files or RocksDB must answer a look-up, searches the files, and counts the
 * outcomes. {@link Plugin} explains why the checks come in this order. Thread-safe.
 */
public final class LookupRouter {
  private final SequenceLedger ledger;
  private final LongAdder served = new LongAdder();
  private final Map<Fallback, LongAdder> fallbacks = new EnumMap<>(Fallback.class);

  /** RocksDB's multi-get, for the keys at these positions. */
  @FunctionalInterface
  public interface NativeMultiGet {
    List<byte @Nullable []> call(List<Integer> positions) throws RocksDBException;
  }

  LookupRouter(SequenceLedger ledger) {
    this.ledger = ledger;
    for (Fallback reason : Fallback.values()) {
      fallbacks.put(reason, new LongAdder());
    }
  }

  /** Looks one key up. The caller must hold a ticket from {@link Plugin#enter}. */
  public Answer get(@Nullable TrackedFamily family, @Nullable ReadOptions options, byte[] key) {
    Fallback obstacle = isPlain(options) ? ledger.imbalance() : Fallback.READ_OPTIONS;
    Answer answer = obstacle == null ? search(family, key) : Answer.askRocksDb(obstacle);
    count(answer.fallback());
    return answer;
  }

  @SuppressWarnings("deprecation") // Ignoring range deletions still works.
  private static boolean isPlain(@Nullable ReadOptions options) {
    return options == null
        || (options.snapshot() == null
            && options.readTier() == ReadTier.READ_ALL_TIER
            && !options.ignoreRangeDeletions()
            && options.timestamp() == null);
  }

  private Answer search(@Nullable TrackedFamily family, byte[] key) {
    if (family == null) {
      return Answer.askRocksDb(Fallback.UNSUPPORTED_FAMILY);
    }
    long hash = KeyHash.of(key);
    if (family.mayBeInMemtable(key, hash)) {
      return Answer.askRocksDb(Fallback.RECENTLY_WRITTEN);
    }
    VarHandle.acquireFence(); // The view must be read after the recent keys.
    FileView view = family.view();
    if (view == null) {
      return Answer.askRocksDb(
          family.isStopped() ? Fallback.UNSUPPORTED_FAMILY : Fallback.NOT_INDEXED_YET);
    }
    return view.flushedThrough() < ledger.unseenThrough()
        ? Answer.askRocksDb(Fallback.UNSEEN_WRITES)
        : view.files().get(key, hash, family.misses);
  }

  /**
   * Looks up many keys as of one moment, as RocksDB does. It searches the files for the keys that
   * it can, asks RocksDB for the rest, and then checks that none of the first kind has changed
   * meanwhile. If one may have, RocksDB is asked for all of them.
   */
  public List<byte @Nullable []> multiGet(
      List<@Nullable TrackedFamily> families,
      @Nullable ReadOptions options,
      List<byte[]> keys,
      NativeMultiGet rocksDb)
      throws RocksDBException {
    boolean plain = isPlain(options) && (options == null || options.valueSizeSoftLimit() == -1);
    Fallback obstacle = plain ? ledger.imbalance() : Fallback.READ_OPTIONS;
    if (obstacle == null) {
      @Nullable FileView[] views =
          families.stream().map(f -> f == null ? null : f.view()).toArray(FileView[]::new);
      Answer[] answers = new Answer[keys.size()];
      Arrays.setAll(answers, i -> search(families.get(i), keys.get(i)));
      List<byte @Nullable []> values = complete(answers, rocksDb);

      obstacle = ledger.imbalance();
      for (int i = 0; obstacle == null && i < answers.length; i++) {
        if (answers[i].isServed()) {
          obstacle = changeSince(requireNonNull(families.get(i)), views[i], keys.get(i));
        }
      }
      if (obstacle == null) {
        Stream.of(answers).forEach(answer -> count(answer.fallback()));
        return values;
      }
    }
    counter(obstacle).add(keys.size());
    return rocksDb.call(IntStream.range(0, keys.size()).boxed().toList());
  }

  private static List<byte @Nullable []> complete(Answer[] answers, NativeMultiGet rocksDb)
      throws RocksDBException {
    byte[] @Nullable [] values = new byte[answers.length][];
    List<Integer> rest = new ArrayList<>();
    for (int i = 0; i < answers.length; i++) {
      values[i] = answers[i].value();
      if (!answers[i].isServed()) {
        rest.add(i);
      }
    }
    List<byte @Nullable []> fetched = rest.isEmpty() ? List.of() : rocksDb.call(rest);
    for (int i = 0; i < rest.size(); i++) {
      values[rest.get(i)] = fetched.get(i);
    }
    return Arrays.asList(values);
  }

  @SuppressWarnings("ReferenceEquality") // An equal view could be a later one.
  private @Nullable Fallback changeSince(
      TrackedFamily family, @Nullable FileView view, byte[] key) {
    if (family.mayBeInMemtable(key, KeyHash.of(key))) {
      return Fallback.RECENTLY_WRITTEN;
    }
    VarHandle.acquireFence();
    if (view == null || family.view() != view) {
      return Fallback.NOT_INDEXED_YET;
    }
    return view.flushedThrough() < ledger.unseenThrough() ? Fallback.UNSEEN_WRITES : null;
  }

  private void count(@Nullable Fallback reason) {
    (reason == null ? served : counter(reason)).increment();
  }

  private LongAdder counter(Fallback reason) {
    return requireNonNull(fallbacks.get(reason));
  }

  long served() {
    return served.sum();
  }

  Map<Fallback, Long> fallbacks() {
    Map<Fallback, Long> counts = new EnumMap<>(Fallback.class);
    fallbacks.forEach((reason, counter) -> counts.put(reason, counter.sum()));
    return counts;
  }
}

package dev.ogive.table.internal.filter.train;

import dev.ogive.table.FilterLearning;
import dev.ogive.table.FilterOptions;
import dev.ogive.table.internal.bytes.ByteSink;
import dev.ogive.table.internal.bytes.ByteSource;
import dev.ogive.table.internal.filter.Filter;
import dev.ogive.table.internal.filter.FilterChoice;
import dev.ogive.table.internal.filter.HashFilter;
import dev.ogive.table.internal.filter.IdBitmap;
import dev.ogive.table.internal.filter.IdSpace;
import dev.ogive.table.internal.filter.LearnedFilter;
import dev.ogive.table.internal.filter.Segment;
import dev.ogive.table.internal.filter.scorer.KeyList;
import dev.ogive.table.internal.filter.scorer.Scorer;
import dev.ogive.table.internal.filter.train.ModelSearch.Candidate;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Collects the keys of one {@link Segment}, and chooses its filter. */
final class SegmentBuilder {
  private static final int MIN_KEYS_TO_LEARN = 2048;
  private static final int MIN_HELD_OUT = 100;

  // Training time is kept in proportion to the table.
  private static final int MIN_NON_KEY_LIMIT = 4096;
  private static final int KEYS_PER_NON_KEY = 8;

  /** A model slows each probe and can drift, so it has to save more than a trifle. */
  private static final double MAX_LEARNED_SHARE = 0.98;

  // Ids may begin sparsely, but a bitmap that stays this sparse cannot win.
  private static final int FREE_IDS = 1 << 18;
  private static final int MAX_IDS_PER_KEY = 24;

  /** A bitmap over fewer scores can do little that regions cannot. */
  private static final int MIN_BITMAP_PRECISION_BITS = 10;

  /** Enough to show how long keys are, and whether they need to be kept. */
  private static final int KEYS_BEFORE_RESERVING = 4096;

  private final FilterTarget target;
  private final FilterLearning learning;
  private final List<byte[]> sample;
  private long[] hashes = new long[64];
  private int size;
  private int expectedKeys;

  /** The keys themselves, while a filter that reads them may yet win. */
  private @Nullable KeyList keys;

  /** Present while all keys are dense ids. */
  private @Nullable IdSpace ids;

  /** Each key's score under the scorer that was last built on, as read back from its bytes. */
  private int[] scores = new int[0];

  private FilterChoice whyPlain;

  SegmentBuilder(FilterOptions options, List<byte[]> sample) {
    target = FilterTarget.of(options);
    learning = target.rate() < 1 ? options.learning() : FilterLearning.OFF;
    this.sample = sample;
    keys = learning == FilterLearning.OFF ? null : new KeyList();
    whyPlain =
        new FilterChoice(keys == null ? FilterChoice.NOT_ASKED : FilterChoice.NO_SAMPLE, 0, 0, 0);
  }

  void expect(int keys) {
    expectedKeys = keys;
  }

  int size() {
    return size;
  }

  int heldKeyBytes() {
    return keys == null ? 0 : keys.totalBytes();
  }

  /** Whether the keys so far are dense ids, and would not be with this one. */
  boolean endsDenseIds(byte[] bytes, int offset, int length) {
    if (ids == null) {
      return false;
    }
    long id = ids.offsetOf(bytes, offset, offset + length);
    return id < 0 || id > FREE_IDS + (long) MAX_IDS_PER_KEY * size;
  }

  void forgetIds() {
    ids = null;
    if (sample.isEmpty()) {
      keys = null;
    }
  }

  /** Settles for the plain filter, which needs only hashes. */
  void forgetKeys() {
    ids = null;
    keys = null;
  }

  void add(byte[] bytes, int offset, int length, long hash) {
    if (size == hashes.length) {
      grow();
    }
    if (keys != null) {
      if (size == 0) {
        ids = new IdSpace(Arrays.copyOfRange(bytes, offset, offset + length));
      }
      keys.add(bytes, offset, length);
    }
    hashes[size++] = hash;
  }

  private void grow() {
    int room = Math.max(2 * size, size < KEYS_BEFORE_RESERVING ? 0 : expectedKeys);
    hashes = Arrays.copyOf(hashes, room);
    if (keys != null && room == expectedKeys) {
      keys.reserve(room);
    }
  }

  Segment smallest() {
    Segment better = betterThanPlain(0, true);
    if (better != null) {
      return better;
    }
    float rate = size == 0 ? 0 : (float) target.rate();
    return new Segment(target.hashFilter(hashes, 0, size, target.rate()), rate, whyPlain);
  }

  /** The smallest filter that reads keys, if it saves more than {@code extraBytes}. */
  @Nullable Segment betterThanPlain(long extraBytes, boolean mayTrain) {
    if (keys == null || size == 0) {
      return null;
    }
    long plainBytes = target.plainBytes(size);
    Segment best = null;
    double bytesToBeat = plainBytes - extraBytes;
    IdBitmap bitmap = ids == null ? null : IdBitmap.of(ids, keys);
    if (bitmap != null && bitmap.memoryBytes() < bytesToBeat) {
      best =
          new Segment(
              bitmap, 0, choice(FilterChoice.DENSE_IDS, 0, plainBytes, bitmap.memoryBytes()));
      bytesToBeat = bitmap.memoryBytes();
    }
    // No learned filter is smaller than one whose keys all have the ceiling's rate.
    if (mayTrain
        && !sample.isEmpty()
        && target.estimatedBytes(size, target.ceiling()) < bytesToBeat) {
      Segment learned = learn(keys, plainBytes, MAX_LEARNED_SHARE * bytesToBeat);
      return learned == null ? best : learned;
    }
    if (!sample.isEmpty() && mayTrain) {
      boolean noRoom = target.ceiling() <= target.rate();
      whyPlain = choice(noRoom ? FilterChoice.NOT_ASKED : FilterChoice.FEW_KEYS, 0, plainBytes, 0);
    }
    return best;
  }

  private @Nullable Segment learn(KeyList keys, long plainBytes, double bytesToBeat) {
    if (size < MIN_KEYS_TO_LEARN) {
      whyPlain = choice(FilterChoice.FEW_KEYS, 0, plainBytes, 0);
      return null;
    }
    boolean withGru = learning == FilterLearning.GRU;
    int limit = Math.max(MIN_NON_KEY_LIMIT, size / KEYS_PER_NON_KEY);
    NonKeys nonKeys = new NonKeys(sample, keys, hashes, limit);
    if (Math.min(nonKeys.heldOut().size(), nonKeys.training().size()) < MIN_HELD_OUT) {
      whyPlain = choice(FilterChoice.FEW_NON_KEYS, nonKeys.heldOut().size(), plainBytes, 0);
      return null;
    }
    Candidate candidate = ModelSearch.best(target, keys, nonKeys, withGru);
    int heldOut = candidate.heldOutScores.length;
    whyPlain = choice(FilterChoice.NO_GAIN, heldOut, plainBytes, (long) candidate.bytes);
    if (candidate.bytes >= bytesToBeat) {
      return null;
    }
    Scorer scorer = readBack(candidate.scorer);
    scores = scorer.scores(keys);
    FilterPlan plan = RegionPlan.of(target, size, scores, candidate.heldOutScores);
    if (scorer.precisionBits() >= MIN_BITMAP_PRECISION_BITS) {
      FilterPlan bitmap =
          ModelHashPlan.best(target, scorer.precisionBits(), scores, candidate.heldOutScores);
      plan = plan.bytes() <= bitmap.bytes() ? plan : bitmap;
    }
    Filter filter = plan.build(scorer, scores, hashes);
    if (filter.memoryBytes() >= bytesToBeat) {
      whyPlain = choice(FilterChoice.NO_GAIN, heldOut, plainBytes, filter.memoryBytes());
      return null;
    }
    FilterChoice choice = choice(FilterChoice.LEARNED, heldOut, plainBytes, filter.memoryBytes());
    return new Segment(filter, (float) plan.expectedRate(), choice);
  }

  private static Scorer readBack(Scorer scorer) {
    ByteSink sink = new ByteSink();
    scorer.write(sink);
    return Scorer.read(new ByteSource(sink.toArray()));
  }

  private FilterChoice choice(int reason, int heldOut, long plainBytes, long rivalBytes) {
    float bitsPerByte = (float) Byte.SIZE / size;
    return new FilterChoice(reason, heldOut, plainBytes * bitsPerByte, rivalBytes * bitsPerByte);
  }

  /** Appends the segment, then reads those bytes back and probes every key through them. */
  void writeChecked(Segment segment, ByteSink sink) {
    int start = sink.size();
    segment.write(sink);
    Filter filter = Segment.read(new ByteSource(sink.array(), start, sink.size())).filter();
    int passed = 0;
    if (filter instanceof HashFilter plain) {
      for (int i = 0; i < size; i++) {
        passed += plain.mayContain(hashes[i]) ? 1 : 0;
      }
    } else if (filter instanceof LearnedFilter learned) {
      // These scores came from the serialized scorer already, and they are the costly part.
      for (int i = 0; i < size; i++) {
        passed += learned.mayContain(scores[i], hashes[i]) ? 1 : 0;
      }
    } else if (keys != null) {
      for (int i = 0; i < size; i++) {
        passed += filter.mayContain(keys.bytes(), keys.from(i), keys.to(i), hashes[i]) ? 1 : 0;
      }
    }
    if (passed != size) {
      throw new IllegalStateException(
          "The " + filter.name() + " filter rejects " + (size - passed) + " of its own keys");
    }
  }
}

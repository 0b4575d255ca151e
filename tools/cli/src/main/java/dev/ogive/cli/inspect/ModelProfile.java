package dev.ogive.cli.inspect;

import dev.ogive.cli.text.Units;
import dev.ogive.table.internal.bytes.KeyHash;
import dev.ogive.table.internal.file.Table;
import dev.ogive.table.internal.file.TableProperties;
import dev.ogive.table.internal.model.Position;
import dev.ogive.table.internal.page.TranslationTable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/**
 * Measures the errors of tables' models on a sample of their pages. The sample has a fixed size, so
 * a report does not grow with the data.
 */
public final class ModelProfile {
  public static final int SCORE_BINS = 40;
  public static final int PAGE_BINS = 24;

  /** A page of the nominal size falls at the start of this bin. */
  public static final int NOMINAL_PAGE_BIN = 8;

  private static final int SAMPLED_PAGES = 1500;
  private static final int CLOSE_UP_PAGES = 8;

  private final List<byte[]> nonKeys;
  private final NavigableMap<Integer, Long> errors = new TreeMap<>();
  private final long[] pageSizes = new long[PAGE_BINS];
  private final double[] keyScores = new double[SCORE_BINS];
  private final double[] nonKeyScores = new double[SCORE_BINS];
  private final List<Point> curve = new ArrayList<>();
  private final List<Point> closeUp = new ArrayList<>();
  private long curvePages;
  private long pages;
  private long emptyPages;
  private long pageBytes;
  private long nominalBytes;
  private long probes;
  private long passes;

  /** A key, with its true and its predicted place in pages, and its page's errors in entries. */
  public record Point(byte[] key, double place, double predicted, double meanError, int maxError) {}

  ModelProfile(List<byte[]> nonKeys) {
    this.nonKeys = nonKeys;
  }

  /**
   * Adds a table that is {@code share} of all. {@code keysOfPage} is asked for ascending pages.
   * Tables that are {@code drawn} must come in key order.
   */
  void add(
      Table table,
      double share,
      boolean drawn,
      IntFunction<List<byte[]>> keysOfPage,
      Predicate<byte[]> isStored) {
    TranslationTable translation = table.translation();
    int[] filled =
        IntStream.range(0, translation.pageCount()).filter(translation::hasEntries).toArray();
    measurePages(table);
    double step = Math.max(1, filled.length / Math.max(1, SAMPLED_PAGES * share));
    int closeUpFrom =
        drawn && closeUp.isEmpty()
            ? Math.max(0, (filled.length - CLOSE_UP_PAGES) / 2)
            : filled.length;
    double due = 0;
    for (int i = 0; i < filled.length; i++) {
      boolean sampled = i >= due || i == filled.length - 1;
      boolean close = i >= closeUpFrom && i < closeUpFrom + CLOSE_UP_PAGES;
      if (sampled || close) {
        List<byte[]> keys = keysOfPage.apply(filled[i]);
        List<Point> points = measure(table, filled[i], keys, sampled);
        if (close) {
          closeUp.addAll(thin(points, 60));
        }
        if (sampled && drawn) {
          curve.addAll(thin(points, Math.max(2, (int) (SAMPLED_PAGES * share / filled.length))));
        }
        due += sampled ? step : 0;
      }
    }
    curvePages += drawn ? translation.pageCount() : 0;
    probe(table, isStored);
  }

  /** Keeps the first and the last, and spaces the rest evenly between them. */
  private static List<Point> thin(List<Point> points, int most) {
    return points.size() <= most
        ? points
        : IntStream.range(0, most)
            .mapToObj(i -> points.get((int) ((long) i * (points.size() - 1) / (most - 1))))
            .toList();
  }

  private void measurePages(Table table) {
    TranslationTable translation = table.translation();
    int nominal = table.properties().pageBytes();
    for (int page = 0; page < translation.pageCount(); page++) {
      long bytes = translation.offset(page + 1) - translation.offset(page);
      if (bytes == 0 || translation.hasEntries(page)) {
        pageSizes[(int) Math.min(PAGE_BINS - 1, bytes * NOMINAL_PAGE_BIN / nominal)]++;
        pages++;
        emptyPages += bytes == 0 ? 1 : 0;
        pageBytes += bytes;
        nominalBytes += nominal;
      }
    }
  }

  private List<Point> measure(Table table, int page, List<byte[]> keys, boolean counted) {
    int count = keys.size();
    int[] predicted =
        keys.stream()
            .mapToInt(key -> Position.within(table.model().predict(key), 1 << 16))
            .toArray();
    int[] misses = new int[count];
    Arrays.setAll(misses, i -> Math.abs(i - Position.within(predicted[i], count)));
    double mean = Arrays.stream(misses).average().orElse(0);
    int max = Arrays.stream(misses).max().orElse(0);
    List<Point> points = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      double start = curvePages + page;
      points.add(
          new Point(
              keys.get(i), start + (double) i / count, start + predicted[i] / 65536.0, mean, max));
      if (counted) {
        errors.merge(misses[i], 1L, Long::sum);
        score(table, keys.get(i), keyScores);
      }
    }
    if (counted && nonKeys.isEmpty()) {
      scoreGuesses(table, keys);
    }
    return points;
  }

  private static void score(Table table, byte[] key, double[] bins) {
    table
        .filter()
        .score(key)
        .ifPresent(it -> bins[Math.min(SCORE_BINS - 1, (int) (it.score() * SCORE_BINS))]++);
  }

  /** If the user gave no absent keys, stored keys with their last byte changed serve instead. */
  private void scoreGuesses(Table table, List<byte[]> keys) {
    for (byte[] key : keys) {
      if (key.length > 0 && table.filter().isLearned()) {
        byte[] guess = key.clone();
        guess[key.length - 1]++;
        if (Collections.binarySearch(keys, guess, Arrays::compareUnsigned) < 0) {
          score(table, guess, nonKeyScores);
        }
      }
    }
  }

  private void probe(Table table, Predicate<byte[]> isStored) {
    TableProperties properties = table.properties();
    for (byte[] key : nonKeys) {
      if (Arrays.compareUnsigned(key, properties.smallestKey()) > 0
          && Arrays.compareUnsigned(key, properties.largestKey()) < 0) {
        boolean passed = table.mayContain(key, KeyHash.of(key));
        if (!passed || !isStored.test(key)) {
          probes++;
          passes += passed ? 1 : 0;
          score(table, key, nonKeyScores);
        }
      }
    }
  }

  /** The error in entries that this share of the sampled keys stay within. */
  int errorAt(double share) {
    long left = (long) Math.ceil(share * sampledEntries());
    for (Map.Entry<Integer, Long> error : errors.entrySet()) {
      left -= error.getValue();
      if (left <= 0) {
        return error.getKey();
      }
    }
    return 0;
  }

  long sampledEntries() {
    return errors.values().stream().mapToLong(Long::longValue).sum();
  }

  Facts pageFacts() {
    return new Facts()
        .count("count", "count", pages)
        .count("empty", "empty", emptyPages)
        .bytes("meanBytes", "mean size on disk", (long) Units.ratio(pageBytes, pages))
        .share("fill", "fill", Units.ratio(pageBytes, nominalBytes));
  }

  /** Adds the rate on the given non-keys, if any lay within a table's range. */
  Facts withMeasuredRate(Facts filter) {
    return probes == 0
        ? filter
        : filter
            .count("nonKeysTried", "non-keys tried", probes)
            .share("measuredRate", "of which passed", Units.ratio(passes, probes));
  }

  public boolean hasGivenNonKeys() {
    return !nonKeys.isEmpty();
  }

  /** Keys from the whole of the drawn tables, in order. */
  public List<Point> curve() {
    return List.copyOf(curve);
  }

  /** The keys of a few neighbouring pages. */
  public List<Point> closeUp() {
    return List.copyOf(closeUp);
  }

  public double[] pageSizes() {
    return Arrays.stream(pageSizes).asDoubleStream().toArray();
  }

  public double[] keyScores() {
    return keyScores.clone();
  }

  public double[] nonKeyScores() {
    return nonKeyScores.clone();
  }
}

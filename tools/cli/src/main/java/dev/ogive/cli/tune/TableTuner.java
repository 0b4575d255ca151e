package dev.ogive.cli.tune;

import dev.ogive.cli.data.WorkDirectory;
import dev.ogive.index.internal.BytesTrial;
import dev.ogive.index.internal.LookupTimer;
import dev.ogive.table.IndexKind;
import dev.ogive.table.TableOptions;
import dev.ogive.table.TableReader;
import dev.ogive.table.TableWriter;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;

/** Writes the keys as a table under one set of options after another, and times gets on each. */
public final class TableTuner {
  private static final long MAX_TABLE_BYTES = 24 << 20;

  /** A larger value lies outside the pages too, so it would change nothing about the index. */
  private static final int MAX_VALUE_BYTES = 17 << 10;

  private static final int ROUNDS = 7;
  private static final long MAX_ROUND_NANOS = 40_000_000;

  /** A smaller gain on the defaults could be noise. */
  private static final double MIN_SPEED_UP = 1.05;

  /** The defaults and the fence index come first, and then the others by their chance to win. */
  private static final List<TableOptions> CANDIDATES =
      List.of(
          TableOptions.defaults(),
          TableOptions.builder().index(IndexKind.FENCES).build(),
          TableOptions.builder().pointIndex(true).build(),
          TableOptions.builder().pageBytes(1024).build(),
          TableOptions.builder().pageBytes(16_384).build(),
          TableOptions.builder().pageBytes(2048).build(),
          TableOptions.builder().pageBytes(8192).build(),
          TableOptions.builder().pageBytes(512).build(),
          TableOptions.builder().index(IndexKind.LINEAR).build(),
          TableOptions.builder().index(IndexKind.MULTIVARIATE).build(),
          TableOptions.builder().index(IndexKind.NETWORK).build());

  /** One table's index size and the time of a get that hits. */
  public record Trial(TableOptions options, double bytesPerKey, double nanos) {}

  private TableTuner() {}

  /** The first trial is of the defaults. It and the fences are made however short the budget. */
  public static List<Trial> run(byte[][] all, int valueBytes, Duration budget) throws IOException {
    long started = System.nanoTime();
    byte[] value = new byte[Math.min(valueBytes, MAX_VALUE_BYTES)];
    long totalBytes = Arrays.stream(all).mapToLong(key -> key.length + value.length).sum();
    int stride = (int) (totalBytes / MAX_TABLE_BYTES) + 1;
    byte[][] keys = new byte[(all.length + stride - 1) / stride][];
    Arrays.setAll(keys, i -> all[i * stride]);
    BytesTrial trial = new BytesTrial(keys);
    List<TableReader> readers = new ArrayList<>();
    List<LookupTimer.Candidate> candidates = new ArrayList<>();
    try (WorkDirectory work = WorkDirectory.temporary()) {
      try {
        for (TableOptions options : CANDIDATES) {
          if (readers.size() >= 2 && System.nanoTime() - started > budget.toNanos() / 3 * 2) {
            break;
          }
          Path file = work.path().resolve("table" + readers.size());
          TableReader reader = write(file, options, keys, value);
          readers.add(reader);
          candidates.add(
              trial.enter(
                  "table " + readers.size(),
                  reader.indexBytes(),
                  key -> Objects.requireNonNull(reader.get(key)).length));
        }
        return time(candidates, keys.length, budget.dividedBy(3));
      } finally {
        readers.forEach(TableReader::close);
      }
    }
  }

  private static TableReader write(Path file, TableOptions options, byte[][] keys, byte[] value) {
    try (TableWriter writer = TableWriter.create(file, options)) {
      for (byte[] key : keys) {
        writer.put(key, value);
      }
      writer.finish();
    }
    TableReader reader = TableReader.open(file);
    // A page's first get maps it and checks it, which is not the cost to be compared.
    for (int i = 0; i < keys.length; i += 3) {
      reader.get(keys[i]);
    }
    return reader;
  }

  private static List<Trial> time(
      List<LookupTimer.Candidate> candidates, int keys, Duration budget) {
    long roundNanos = Math.min(MAX_ROUND_NANOS, budget.toNanos() / ROUNDS / candidates.size());
    List<Trial> trials = new ArrayList<>();
    for (LookupTimer.Result result : new LookupTimer().run(candidates, ROUNDS, roundNanos)) {
      trials.add(
          new Trial(CANDIDATES.get(trials.size()), (double) result.bytes() / keys, result.nanos()));
    }
    return trials;
  }

  /** The fastest within the limit, if it clearly beats the defaults; the smallest if none fits. */
  public static Trial choose(List<Trial> trials, double maxBytesPerKey) {
    Trial defaults = trials.get(0);
    return trials.stream()
        .filter(trial -> trial.bytesPerKey <= maxBytesPerKey)
        .min(
            Comparator.comparingDouble(
                trial -> trial.nanos * (trial.equals(defaults) ? 1 : MIN_SPEED_UP)))
        .orElseGet(
            () ->
                trials.stream().min(Comparator.comparingDouble(Trial::bytesPerKey)).orElseThrow());
  }
}

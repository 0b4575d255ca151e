package dev.ogive.table.internal.filter;

import dev.ogive.table.internal.bytes.ByteSink;
import dev.ogive.table.internal.bytes.ByteSource;
import dev.ogive.table.internal.bytes.HeapSize;
import dev.ogive.table.internal.filter.scorer.Scorer;
import java.util.List;
import java.util.Optional;

/** The filter of a run of consecutive keys, which for most tables is all of them. */
public record Segment(Filter filter, float expectedRate, FilterChoice choice) implements KeyFilter {
  @Override
  public boolean mayContain(byte[] key, long hash) {
    return filter.mayContain(key, 0, key.length, hash);
  }

  @Override
  public long memoryBytes() {
    return HeapSize.ofObject(12) + HeapSize.ofObject(16) + filter.memoryBytes();
  }

  @Override
  public FilterReport report() {
    long modelBytes = filter instanceof LearnedFilter learned ? learned.scorer().memoryBytes() : 0;
    return new FilterReport(filter.name(), choice.text(), expectedRate, modelBytes);
  }

  @Override
  public Optional<KeyScore> score(byte[] key) {
    if (!(filter instanceof LearnedFilter learned)) {
      return Optional.empty();
    }
    int score = learned.scorer().score(key, 0, key.length);
    return Optional.of(new KeyScore(score / (Scorer.MAX_SCORE + 1.0), learned.rateAt(score)));
  }

  @Override
  public List<ScoreRegion> regions() {
    return filter instanceof LearnedFilter learned ? learned.regions() : List.of();
  }

  public void write(ByteSink sink) {
    filter.write(sink);
    sink.putInt(Float.floatToIntBits(expectedRate));
    choice.write(sink);
  }

  public static Segment read(ByteSource source) {
    return new Segment(
        Filter.read(source), Float.intBitsToFloat(source.getInt()), FilterChoice.read(source));
  }
}

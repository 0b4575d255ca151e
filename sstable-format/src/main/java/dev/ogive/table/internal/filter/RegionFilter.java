package dev.ogive.table.internal.filter;

import dev.ogive.table.internal.bytes.ByteSink;
import dev.ogive.table.internal.bytes.ByteSource;
import dev.ogive.table.internal.bytes.HeapSize;
import dev.ogive.table.internal.bytes.MalformedException;
import dev.ogive.table.internal.filter.scorer.Scorer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * A classifier with an overflow filter for each range of scores. The paper's learned Bloom filter
 * is the case of two regions, of which the upper lets everything pass.
 */
public final class RegionFilter implements LearnedFilter {
  static final int KIND = 5;

  /** Regions are cut between this many equal bins of scores. */
  public static final int BINS = 64;

  private static final int BIN_SHIFT = Scorer.SCORE_BITS - Integer.numberOfTrailingZeros(BINS);

  /** The bins from the previous region's end up to {@code endBin}. */
  public record Region(int endBin, int keys, float rate, HashFilter overflow) {}

  private final Scorer scorer;
  private final Region[] regions;
  private final HashFilter[] overflowOfBin = new HashFilter[BINS];

  public RegionFilter(Scorer scorer, Region[] regions) {
    this.scorer = scorer;
    this.regions = regions;
    int bin = 0;
    for (Region region : regions) {
      Arrays.fill(overflowOfBin, bin, region.endBin(), region.overflow());
      bin = region.endBin();
    }
  }

  public static int binOf(int score) {
    return score >>> BIN_SHIFT;
  }

  @Override
  public boolean mayContain(byte[] bytes, int from, int to, long hash) {
    return mayContain(scorer.score(bytes, from, to), hash);
  }

  @Override
  public boolean mayContain(int score, long hash) {
    return overflowOfBin[binOf(score)].mayContain(hash);
  }

  @Override
  public Scorer scorer() {
    return scorer;
  }

  @Override
  public double rateAt(int score) {
    int region = 0;
    while (regions[region].endBin() <= binOf(score)) {
      region++;
    }
    return regions[region].rate();
  }

  @Override
  public List<ScoreRegion> regions() {
    List<ScoreRegion> described = new ArrayList<>();
    double from = 0;
    for (Region region : regions) {
      double to = (double) region.endBin() / BINS;
      described.add(
          new ScoreRegion(from, to, region.keys(), region.rate(), region.overflow().memoryBytes()));
      from = to;
    }
    return described;
  }

  @Override
  public String name() {
    return "classifier (" + scorer.name() + ")";
  }

  @Override
  public long memoryBytes() {
    long bytes = HeapSize.ofObject(12) + scorer.memoryBytes();
    bytes +=
        HeapSize.ofArray(BINS, Integer.BYTES) + HeapSize.ofArray(regions.length, Integer.BYTES);
    for (Region region : regions) {
      bytes += HeapSize.ofObject(16) + region.overflow().memoryBytes();
    }
    return bytes;
  }

  @Override
  public void write(ByteSink sink) {
    sink.putByte(KIND);
    scorer.write(sink);
    for (Region region : regions) {
      sink.putByte(region.endBin());
      sink.putInt(region.keys());
      sink.putInt(Float.floatToIntBits(region.rate()));
      region.overflow().write(sink);
    }
  }

  static RegionFilter read(ByteSource source) {
    Scorer scorer = Scorer.read(source);
    List<Region> regions = new ArrayList<>();
    for (int bin = 0; bin < BINS; ) {
      int endBin = source.getU8();
      MalformedException.check(endBin > bin && endBin <= BINS, "score regions are out of order");
      int keys = source.getInt();
      float rate = Float.intBitsToFloat(source.getInt());
      regions.add(new Region(endBin, keys, rate, HashFilter.read(source.getU8(), source)));
      bin = endBin;
    }
    return new RegionFilter(scorer, regions.toArray(new Region[0]));
  }
}

package dev.ogive.table.internal.filter;

import dev.ogive.table.internal.bytes.ByteSink;
import dev.ogive.table.internal.bytes.ByteSource;
import dev.ogive.table.internal.bytes.HeapSize;
import dev.ogive.table.internal.bytes.MalformedException;
import dev.ogive.table.internal.filter.scorer.Scorer;
import java.util.List;

/** The score's high bits index a bitmap, and a hash filter of all keys stands behind it. */
public final class ModelHashFilter implements LearnedFilter {
  static final int KIND = 6;

  private final Scorer scorer;
  private final ChunkedWords bitmap;
  private final int shift;
  private final int keys;
  private final float backupRate;
  private final HashFilter backup;

  public ModelHashFilter(
      Scorer scorer, ChunkedWords bitmap, int keys, float backupRate, HashFilter backup) {
    this.scorer = scorer;
    this.bitmap = bitmap;
    this.keys = keys;
    this.backupRate = backupRate;
    this.backup = backup;
    shift = shiftFor(bitmap.length());
  }

  /** The shift that turns a score into a bit of a bitmap of so many words. */
  public static int shiftFor(int words) {
    return Scorer.SCORE_BITS - Integer.numberOfTrailingZeros(words * Long.SIZE);
  }

  @Override
  public boolean mayContain(byte[] bytes, int from, int to, long hash) {
    return mayContain(scorer.score(bytes, from, to), hash);
  }

  @Override
  public boolean mayContain(int score, long hash) {
    // Asking both before a branch lets their cache misses overlap.
    int marked = bitmap.bit(score >>> shift);
    return (marked & (backup.mayContain(hash) ? 1 : 0)) != 0;
  }

  @Override
  public Scorer scorer() {
    return scorer;
  }

  @Override
  public double rateAt(int score) {
    return bitmap.bit(score >>> shift) == 0 ? 0 : backupRate;
  }

  @Override
  public List<ScoreRegion> regions() {
    return List.of(new ScoreRegion(0, 1, keys, backupRate, backup.memoryBytes()));
  }

  @Override
  public String name() {
    return "model-hash (" + scorer.name() + ")";
  }

  @Override
  public long memoryBytes() {
    return HeapSize.ofObject(24)
        + scorer.memoryBytes()
        + ChunkedWords.memoryBytes(bitmap.length())
        + backup.memoryBytes();
  }

  @Override
  public void write(ByteSink sink) {
    sink.putByte(KIND);
    scorer.write(sink);
    bitmap.writeCounted(sink);
    sink.putInt(keys);
    sink.putInt(Float.floatToIntBits(backupRate));
    backup.write(sink);
  }

  static ModelHashFilter read(ByteSource source) {
    Scorer scorer = Scorer.read(source);
    ChunkedWords bitmap = ChunkedWords.readCounted(source);
    MalformedException.check(
        Integer.bitCount(bitmap.length()) == 1
            && bitmap.length() <= (Scorer.MAX_SCORE + 1) / Long.SIZE,
        "a model-hash bitmap has no such size");
    int keys = source.getInt();
    float rate = Float.intBitsToFloat(source.getInt());
    return new ModelHashFilter(scorer, bitmap, keys, rate, HashFilter.read(source.getU8(), source));
  }
}

package dev.ogive.table.internal.filter;

import dev.ogive.table.internal.bytes.ByteSink;
import dev.ogive.table.internal.bytes.ByteSource;
import dev.ogive.table.internal.bytes.HeapSize;
import dev.ogive.table.internal.filter.scorer.KeyList;

/** One bit for each id from the first key's to the last's. It has no false positives. */
public final class IdBitmap implements Filter {
  static final int KIND = 4;

  private final IdSpace ids;
  private final ChunkedWords words;

  private IdBitmap(IdSpace ids, ChunkedWords words) {
    this.ids = ids;
    this.words = words;
  }

  /** The bitmap of sorted keys that all have small offsets in {@code ids}. */
  public static IdBitmap of(IdSpace ids, KeyList keys) {
    int last = keys.size() - 1;
    long lastOffset = ids.offsetOf(keys.bytes(), keys.from(last), keys.to(last));
    long[] words = new long[(int) (lastOffset / Long.SIZE) + 1];
    for (int i = 0; i <= last; i++) {
      BitArrays.set(words, (int) ids.offsetOf(keys.bytes(), keys.from(i), keys.to(i)));
    }
    return new IdBitmap(ids, ChunkedWords.copyOf(words));
  }

  @Override
  public boolean mayContain(byte[] bytes, int from, int to, long hash) {
    long offset = ids.offsetOf(bytes, from, to);
    long word = offset >>> 6;
    return word < words.length() && ((words.get((int) word) >>> offset) & 1) != 0;
  }

  @Override
  public String name() {
    return "exact bitmap";
  }

  @Override
  public long memoryBytes() {
    return HeapSize.ofObject(8) + ids.memoryBytes() + ChunkedWords.memoryBytes(words.length());
  }

  @Override
  public void write(ByteSink sink) {
    sink.putByte(KIND);
    sink.putSized(ids.firstKey());
    words.writeCounted(sink);
  }

  static IdBitmap read(ByteSource source) {
    return new IdBitmap(new IdSpace(source.getSized()), ChunkedWords.readCounted(source));
  }
}

package dev.ogive.table.internal.filter;

import dev.ogive.table.internal.bytes.ByteSink;
import dev.ogive.table.internal.bytes.ByteSource;

/** Bit arrays as 64-bit words, lowest bit first. */
final class Words {
  private Words() {}

  static void set(long[] words, int bit) {
    words[bit >>> 6] |= 1L << bit;
  }

  static int get(long[] words, int bit) {
    return (int) (words[bit >>> 6] >>> bit) & 1;
  }

  static void write(long[] words, ByteSink sink) {
    sink.putVarint(words.length);
    for (long word : words) {
      sink.putLong(word);
    }
  }

  static long[] read(ByteSource source) {
    long[] words = new long[source.getCount(Long.BYTES)];
    for (int i = 0; i < words.length; i++) {
      words[i] = source.getLong();
    }
    return words;
  }
}

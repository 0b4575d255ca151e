package dev.ogive.table.internal.filter;

import dev.ogive.table.internal.bytes.ByteSink;
import dev.ogive.table.internal.bytes.ByteSource;
import dev.ogive.table.internal.bytes.HeapSize;
import dev.ogive.table.internal.bytes.MalformedException;

/** A Bloom filter that keeps all of a key's bits in one block of 512, a cache line. */
final class BlockedBloom {
  private static final int BLOCK_WORDS = 8;
  private static final int BLOCK_BITS = BLOCK_WORDS * Long.SIZE;
  private static final int MAX_PROBES = 16;
  private static final long GOLDEN_RATIO = 0x9E3779B97F4A7C15L;

  // G1 starts a large array at a region's start, and its elements 16 bytes later. Six unused words
  // put its blocks on cache lines. A small array may lie anywhere, but then it is likely cached.
  private static final int ALIGNING_WORDS = 6;
  private static final int MIN_ALIGNED_BLOCKS = 4096;

  private final long[] words;
  private final int firstWord;
  private final int blocks;
  private final int probes;

  private BlockedBloom(int blocks, int probes) {
    this.blocks = blocks;
    this.probes = probes;
    firstWord = blocks < MIN_ALIGNED_BLOCKS ? 0 : ALIGNING_WORDS;
    words = new long[firstWord + blocks * BLOCK_WORDS];
  }

  /** The smallest empty filter that will meet {@code rate} once it holds {@code keys} keys. */
  static BlockedBloom sized(int keys, double rate) {
    int bestProbes = 1;
    double bestLoad = 0;
    for (int probes = 1; probes <= MAX_PROBES; probes++) {
      double load = keysPerBlock(probes, rate);
      if (load < bestLoad) {
        break;
      }
      bestLoad = load;
      bestProbes = probes;
    }
    return new BlockedBloom((int) Math.max(1, Math.ceil(keys / bestLoad)), bestProbes);
  }

  private static double keysPerBlock(int probes, double rate) {
    double low = 0;
    double high = BLOCK_BITS;
    for (int step = 0; step < 16; step++) {
      double middle = (low + high) / 2;
      if (rate(middle, probes) <= rate) {
        low = middle;
      } else {
        high = middle;
      }
    }
    return low;
  }

  /** The mean rate of blocks whose numbers of keys follow a Poisson law. */
  private static double rate(double load, int probes) {
    double clearPerKey = StrictMath.pow(1 - 1.0 / BLOCK_BITS, probes);
    double share = StrictMath.exp(-load);
    double clear = 1;
    double rate = 0;
    for (int keys = 1; keys < 2 * load + 40; keys++) {
      share *= load / keys;
      clear *= clearPerKey;
      double pass = share;
      for (int i = 0; i < probes; i++) {
        pass *= 1 - clear;
      }
      rate += pass;
    }
    return rate;
  }

  void add(long hash) {
    int block = blockStart(hash);
    long bits = hash;
    for (int i = 0; i < probes; i++) {
      bits *= GOLDEN_RATIO;
      words[block + (int) (bits >>> 61)] |= 1L << (bits >>> 55);
    }
  }

  boolean mayContain(long hash) {
    int block = blockStart(hash);
    long bits = hash;
    long all = 1;
    // No early exit: a mispredicted branch costs more than the remaining probes.
    for (int i = 0; i < probes; i++) {
      bits *= GOLDEN_RATIO;
      all &= words[block + (int) (bits >>> 61)] >>> (bits >>> 55);
    }
    return all != 0;
  }

  private int blockStart(long hash) {
    return firstWord + BLOCK_WORDS * (int) (((hash >>> 32) * blocks) >>> 32);
  }

  long memoryBytes() {
    return HeapSize.ofObject(16) + HeapSize.ofArray(words.length, Long.BYTES);
  }

  void write(ByteSink sink) {
    sink.putByte(probes);
    sink.putVarint(blocks);
    for (int i = firstWord; i < words.length; i++) {
      sink.putLong(words[i]);
    }
  }

  static BlockedBloom read(ByteSource source) {
    int probes = source.getU8();
    int blocks = source.getCount(BLOCK_WORDS * Long.BYTES);
    MalformedException.check(
        probes <= MAX_PROBES && blocks > 0, "a Bloom filter has no such shape");
    BlockedBloom bloom = new BlockedBloom(blocks, probes);
    for (int i = bloom.firstWord; i < bloom.words.length; i++) {
      bloom.words[i] = source.getLong();
    }
    return bloom;
  }
}

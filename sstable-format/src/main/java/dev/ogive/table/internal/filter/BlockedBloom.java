package dev.ogive.table.internal.filter;

import dev.ogive.table.internal.bytes.ByteSink;
import dev.ogive.table.internal.bytes.ByteSource;
import dev.ogive.table.internal.bytes.HeapSize;
import dev.ogive.table.internal.bytes.MalformedException;

/** A Bloom filter that keeps all of a key's bits in one block of 512, a cache line. */
final class BlockedBloom implements HashFilter {
  static final int KIND = 2;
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

  /** The smallest filter of {@code hashes[from, to)} that meets {@code rate}. */
  static BlockedBloom of(long[] hashes, int from, int to, double rate) {
    Shape shape = Shape.of(to - from, rate);
    BlockedBloom bloom = new BlockedBloom(shape.blocks(), shape.probes());
    for (int i = from; i < to; i++) {
      bloom.add(hashes[i]);
    }
    return bloom;
  }

  /** The memory that {@link #of} would take, to within the alignment. */
  static long bytesFor(int keys, double rate) {
    return memoryBytes(Shape.of(keys, rate).blocks() * BLOCK_WORDS);
  }

  private record Shape(int blocks, int probes) {
    static Shape of(int keys, double rate) {
      int probes = 1;
      double load = keysPerBlock(probes, rate);
      while (probes < MAX_PROBES) {
        double next = keysPerBlock(probes + 1, rate);
        if (next < load) {
          break;
        }
        load = next;
        probes++;
      }
      return new Shape((int) Math.max(1, Math.ceil(keys / load)), probes);
    }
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

  // These loops count by shifting. The compiler would split a counted loop in three, which costs
  // more than so few turns do. Nor is there an early exit, whose branch could not be predicted.

  private void add(long hash) {
    int block = blockStart(hash);
    long bits = hash;
    for (int left = 1 << probes; left > 1; left >>>= 1) {
      bits *= GOLDEN_RATIO;
      words[block + (int) (bits >>> 61)] |= 1L << (bits >>> 55);
    }
  }

  @Override
  public boolean mayContain(long hash) {
    int block = blockStart(hash);
    long bits = hash;
    long all = 1;
    for (int left = 1 << probes; left > 1; left >>>= 1) {
      bits *= GOLDEN_RATIO;
      all &= words[block + (int) (bits >>> 61)] >>> (bits >>> 55);
    }
    return all != 0;
  }

  private int blockStart(long hash) {
    return firstWord + BLOCK_WORDS * (int) (((hash >>> 32) * blocks) >>> 32);
  }

  @Override
  public long memoryBytes() {
    return memoryBytes(words.length);
  }

  private static long memoryBytes(int words) {
    return HeapSize.ofObject(16) + HeapSize.ofArray(words, Long.BYTES);
  }

  @Override
  public String name() {
    return "bloom";
  }

  @Override
  public void write(ByteSink sink) {
    sink.putByte(KIND);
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

package dev.ogive.table.internal.filter;

import dev.ogive.table.internal.bytes.ByteSink;
import dev.ogive.table.internal.bytes.ByteSource;
import dev.ogive.table.internal.bytes.HeapSize;
import dev.ogive.table.internal.bytes.MalformedException;

/** A Bloom filter that keeps all of a key's bits in one block of 512. */
public final class BlockedBloom implements HashFilter {
  static final int KIND = 2;
  private static final int BLOCK_WORDS = 8;
  private static final int BLOCK_BITS = BLOCK_WORDS * Long.SIZE;
  private static final int MAX_PROBES = 16;
  private static final long GOLDEN_RATIO = 0x9E3779B97F4A7C15L;

  private final ChunkedWords words;
  private final int blocks;
  private final int probes;

  private BlockedBloom(ChunkedWords words, int probes) {
    this.words = words;
    this.probes = probes;
    blocks = words.length() / BLOCK_WORDS;
  }

  /** The smallest filter of {@code hashes[from, to)} that meets {@code rate}. */
  public static BlockedBloom of(long[] hashes, int from, int to, double rate) {
    Shape shape = Shape.of(to - from, rate);
    BlockedBloom bloom =
        new BlockedBloom(new ChunkedWords(shape.blocks() * BLOCK_WORDS), shape.probes());
    for (int i = from; i < to; i++) {
      bloom.add(hashes[i]);
    }
    return bloom;
  }

  /** The memory that {@link #of} would take. */
  public static long bytesFor(int keys, double rate) {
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
    int start = blockStart(hash);
    long[] chunk = words.chunkOf(start);
    int block = ChunkedWords.indexOf(start);
    long bits = hash;
    for (int left = 1 << probes; left > 1; left >>>= 1) {
      bits *= GOLDEN_RATIO;
      chunk[block + (int) (bits >>> 61)] |= 1L << (bits >>> 55);
    }
  }

  @Override
  public boolean mayContain(long hash) {
    int start = blockStart(hash);
    long[] chunk = words.chunkOf(start);
    int block = ChunkedWords.indexOf(start);
    long bits = hash;
    long all = 1;
    for (int left = 1 << probes; left > 1; left >>>= 1) {
      bits *= GOLDEN_RATIO;
      all &= chunk[block + (int) (bits >>> 61)] >>> (bits >>> 55);
    }
    return all != 0;
  }

  private int blockStart(long hash) {
    return BLOCK_WORDS * (int) (((hash >>> 32) * blocks) >>> 32);
  }

  @Override
  public long memoryBytes() {
    return memoryBytes(words.length());
  }

  private static long memoryBytes(int words) {
    return HeapSize.ofObject(12) + ChunkedWords.memoryBytes(words);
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
    words.write(sink);
  }

  static BlockedBloom read(ByteSource source) {
    int probes = source.getU8();
    int blocks = source.getCount(BLOCK_WORDS * Long.BYTES);
    MalformedException.check(
        probes <= MAX_PROBES && blocks > 0, "a Bloom filter has no such shape");
    return new BlockedBloom(ChunkedWords.read(source, blocks * BLOCK_WORDS), probes);
  }
}

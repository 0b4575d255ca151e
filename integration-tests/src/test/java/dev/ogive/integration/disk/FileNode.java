package dev.ogive.integration.disk;

import java.util.Arrays;
import java.util.BitSet;
import java.util.IdentityHashMap;
import java.util.Map;
import java.util.Random;

/** A file as the page cache holds it, and as the platter does. */
final class FileNode implements Node {
  private static final int SECTOR_BYTES = 512;

  private byte[] cached = {};
  private int size;
  private long changes;
  private BitSet dirty = new BitSet();

  /** Never changed in place, so copies share it. */
  private byte[] durable = {};

  /** The bytes of each live mapping, and where in the file they start. */
  private final Map<byte[], Integer> mappings = new IdentityHashMap<>();

  /** A gap between the file's end and the position becomes zeros. */
  void write(int position, byte[] bytes, int offset, int length) {
    if (length > 0) {
      growTo(position + length);
      System.arraycopy(bytes, offset, cached, position, length);
      dirty.set(position / SECTOR_BYTES, (position + length - 1) / SECTOR_BYTES + 1);
      changed();
    }
  }

  void growTo(int length) {
    size = Math.max(size, length);
    if (size > cached.length) {
      cached = Arrays.copyOf(cached, size + size / 2);
    }
  }

  /** Gives the file other contents, in the cache and on the platter. */
  void rewrite(byte[] bytes) {
    cached = bytes.clone();
    durable = bytes.clone();
    size = bytes.length;
    dirty.clear();
    changed();
  }

  /** Changes a byte as a failing disk does, which leaves the time of the last change alone. */
  void rot(int position, int mask) {
    durable = durable.clone();
    cached[position] ^= (byte) mask;
    if (position < durable.length) {
      durable[position] = cached[position];
    }
    mappings.forEach(this::show);
  }

  private void changed() {
    changes++;
    mappings.forEach(this::show);
  }

  /** Returns bytes that follow every later change to the file. */
  byte[] map(int position, int length) {
    byte[] mapping = new byte[length];
    mappings.put(mapping, position);
    show(mapping, position);
    return mapping;
  }

  void unmap(byte[] mapping) {
    mappings.remove(mapping);
  }

  /** Past the file's end come zeros, since a heap buffer cannot fault as a real mapping does. */
  private void show(byte[] mapping, int position) {
    int present = Math.max(0, Math.min(mapping.length, size - position));
    System.arraycopy(cached, Math.min(position, size), mapping, 0, present);
    Arrays.fill(mapping, present, mapping.length, (byte) 0);
  }

  /** Stands for the time of the last change. */
  long changes() {
    return changes;
  }

  int size() {
    return size;
  }

  byte[] bytes() {
    return Arrays.copyOf(cached, size);
  }

  void read(int position, byte[] into, int offset, int length) {
    System.arraycopy(cached, position, into, offset, length);
  }

  void sync() {
    durable = writeBack(size, 1, new Random(0));
    dirty.clear();
  }

  /** As Linux does: the sectors count as clean and stay readable, written or not. */
  void failSync(Random random) {
    durable = writeBackSome(random);
    dirty.clear();
  }

  private byte[] writeBackSome(Random random) {
    int length =
        switch (random.nextInt(4)) {
          case 0 -> durable.length;
          case 1 -> random.nextInt(durable.length, size + 1);
          default -> size;
        };
    double[] shares = {0, 0.5, 0.9, 1};
    return writeBack(length, shares[random.nextInt(shares.length)], random);
  }

  /** Each dirty sector is written whole, not at all, or as it was before its last appends. */
  private byte[] writeBack(int length, double share, Random random) {
    byte[] platter = Arrays.copyOf(durable, length);
    for (int sector = dirty.nextSetBit(0); sector >= 0; sector = dirty.nextSetBit(sector + 1)) {
      int from = sector * SECTOR_BYTES;
      int bytes = Math.min(SECTOR_BYTES, length - from);
      if (bytes > 0 && random.nextDouble() < share) {
        System.arraycopy(cached, from, platter, from, bytes);
      } else if (bytes > 0 && share > 0 && random.nextBoolean()) {
        System.arraycopy(cached, from, platter, from, random.nextInt(bytes));
      }
    }
    return platter;
  }

  @Override
  public Node copy(Map<Node, Node> copied) {
    return copied.computeIfAbsent(
        this,
        self -> {
          FileNode copy = new FileNode();
          copy.cached = Arrays.copyOf(cached, size);
          copy.size = size;
          copy.dirty = (BitSet) dirty.clone();
          copy.durable = durable;
          return copy;
        });
  }

  @Override
  public Node afterPowerLoss(Random random, Map<Node, Node> copied) {
    return copied.computeIfAbsent(
        this,
        self -> {
          FileNode left = new FileNode();
          left.durable = dirty.isEmpty() ? durable : writeBackSome(random);
          left.cached = left.durable.clone();
          left.size = left.durable.length;
          return left;
        });
  }
}

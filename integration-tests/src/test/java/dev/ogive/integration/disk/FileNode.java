package dev.ogive.integration.disk;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Map;
import java.util.Random;

/** A file as the page cache holds it, and as the platter does. */
final class FileNode implements Node {
  private static final int SECTOR_BYTES = 512;
  private static final int EXTENT_BYTES = 2048;

  private byte[] cached = {};
  private int size;
  private int appended;
  private long changes;
  private BitSet dirty = new BitSet();

  /** Never changed in place, so copies share it. */
  private byte[] durable = {};

  /** A mapped file grows by extents of zeros. */
  void append(byte[] bytes, int offset, int length, boolean mapped) {
    if (length == 0) {
      return;
    }
    int end = appended + length;
    size = mapped ? (end + EXTENT_BYTES - 1) / EXTENT_BYTES * EXTENT_BYTES : end;
    if (size > cached.length) {
      cached = Arrays.copyOf(cached, size + size / 2);
    }
    System.arraycopy(bytes, offset, cached, appended, length);
    dirty.set(appended / SECTOR_BYTES, (end - 1) / SECTOR_BYTES + 1);
    appended = end;
    changes++;
  }

  void overwrite(int position, byte[] bytes) {
    System.arraycopy(bytes, 0, cached, position, bytes.length);
    dirty.set(position / SECTOR_BYTES, (position + bytes.length - 1) / SECTOR_BYTES + 1);
    changes++;
  }

  /** Stands for the time of the last change. */
  long changes() {
    return changes;
  }

  int size() {
    return size;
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
          left.cached = left.durable;
          left.size = left.durable.length;
          return left;
        });
  }
}

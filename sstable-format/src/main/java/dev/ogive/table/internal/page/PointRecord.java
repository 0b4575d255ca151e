package dev.ogive.table.internal.page;

import java.nio.ByteBuffer;

/**
 * Reads the record that a {@link PointIndex} leads to, without the rest of its {@link Page}. Such a
 * page has no prefix, and its values are of kind {@link Page#SIZED_VALUE}.
 */
public final class PointRecord {
  private PointRecord() {}

  /** As {@link Page#find}; but ABSENT stands for all but a visible, sized value of this key. */
  public static long find(
      ByteBuffer file, int record, byte[] key, long snapshot, long deletedBelow) {
    if (!hasKey(file, record, key)) {
      return Page.ABSENT;
    }
    long version = Page.varint(file, keyEnd(record, key.length));
    long sequence = version >>> Page.KIND_BITS;
    if (Page.kind(version) != Page.SIZED_VALUE || sequence > snapshot || sequence < deletedBelow) {
      return Page.ABSENT;
    }
    int at = valueAt(record, key.length, Page.varintBytes(version));
    return (long) at << 32 | file.getChar(at - Character.BYTES);
  }

  public static boolean hasKey(ByteBuffer file, int record, byte[] key) {
    return Page.varint(file, record) == key.length
        && Page.equal(file, record + Page.varintBytes(key.length), key, 0, key.length);
  }

  /**
   * As {@link #hasKey}, in a table whose keys all have this key's length, of 8 to 16 bytes. The
   * words are its first and its last 8 bytes.
   */
  public static boolean hasKey(ByteBuffer file, int record, int length, long first, long last) {
    return file.getLong(record + 1) == first
        && (length == Long.BYTES || file.getLong(record + 1 + length - Long.BYTES) == last);
  }

  static int keyLength(ByteBuffer page, int record) {
    return (int) Page.varint(page, record);
  }

  static int shape(ByteBuffer page, int record) {
    int keyEnd = keyEnd(record, keyLength(page, record));
    long version = Page.varint(page, keyEnd);
    int versionBytes = Page.varintBytes(version);
    return Page.kind(version) == Page.SIZED_VALUE
        ? PointIndex.shapeOf(versionBytes, page.getChar(keyEnd + versionBytes))
        : PointIndex.NO_SHAPE;
  }

  private static int keyEnd(int record, int keyLength) {
    return record + Page.varintBytes(keyLength) + keyLength;
  }

  public static int valueAt(int record, int keyLength, int versionBytes) {
    return keyEnd(record, keyLength) + versionBytes + Character.BYTES;
  }
}

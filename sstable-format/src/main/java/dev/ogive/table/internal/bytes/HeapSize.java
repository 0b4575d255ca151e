package dev.ogive.table.internal.bytes;

/** What objects take on a 64-bit HotSpot heap with compressed references. */
public final class HeapSize {
  private static final int OBJECT_HEADER_BYTES = 12;
  private static final int ARRAY_HEADER_BYTES = 16;

  private HeapSize() {}

  public static long ofArray(int length, int elementBytes) {
    return aligned(ARRAY_HEADER_BYTES + (long) length * elementBytes);
  }

  public static long ofObject(int fieldBytes) {
    return aligned(OBJECT_HEADER_BYTES + (long) fieldBytes);
  }

  private static long aligned(long bytes) {
    return (bytes + 7) & -8L;
  }
}

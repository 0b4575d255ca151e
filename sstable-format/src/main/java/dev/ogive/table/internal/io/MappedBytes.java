package dev.ogive.table.internal.io;

import dev.ogive.table.internal.bytes.Bytes;
import java.io.IOException;
import java.nio.ByteBuffer;

/**
 * Touches mapped memory so that a fault becomes an {@link IOException}. A fault (SIGBUS) means that
 * the file was cut short, or that the disk could not read it.
 *
 * <p>HotSpot survives a fault in a buffer's own get or put: it abandons the access, and leaves an
 * {@link InternalError} pending. Java 17 throws that only when the thread next returns from a call
 * into the JVM, which may be much later, in someone else's code. A fault in any other intrinsic,
 * such as a checksum or a mismatch, kills the process. So nothing reads a mapping in place: bytes
 * are copied to the heap here, and checked there.
 */
public final class MappedBytes {
  /** The JDK copies fewer bytes by plain loads, and carries on after one of them has faulted. */
  public static final int MIN_BULK_BYTES = 16;

  /** Any number would do. Data that ends with this one only costs a needless call into the JVM. */
  private static final int NOT_COPIED = 0xB7C5_9EA3;

  /** Not final, or the compiler would make the array of {@link #deliverFault} without the JVM. */
  @SuppressWarnings("FieldCanBeFinal")
  private static int zero;

  private MappedBytes() {}

  /**
   * Copies bytes out of a mapping. Past the end of a shortened file, the rest of its last memory
   * page reads as zeros without a fault, so the copy still needs a checksum.
   */
  public static void copy(ByteBuffer mapping, int at, byte[] into, int offset, int length)
      throws IOException {
    if (length == 0) {
      return;
    }
    int end = offset + length;
    boolean bulk = length >= MIN_BULK_BYTES;
    if (bulk) {
      Bytes.putInt(into, end - Integer.BYTES, NOT_COPIED);
    }
    try {
      mapping.get(at, into, offset, length);
      // The copy runs forwards, so one that was abandoned has left the end of the marker.
      if (!bulk
          || (into[end - 1] == (byte) (NOT_COPIED >>> 24)
              && (Bytes.getInt(into, end - Integer.BYTES) == NOT_COPIED
                  || !movesWholeInts(mapping, at, offset | length)))) {
        deliverFault();
      }
    } catch (InternalError fault) {
      throw failure(fault);
    }
  }

  /** An aligned copy overwrites all of the marker or none, which makes false alarms very rare. */
  private static boolean movesWholeInts(ByteBuffer mapping, int at, int offsetAndLength) {
    return !mapping.isDirect()
        || (offsetAndLength % Integer.BYTES == 0
            && mapping.alignmentOffset(at, Integer.BYTES) == 0);
  }

  /** Runs any gets and puts on a mapping. This costs a call into the JVM each time. */
  public static void access(Runnable access) throws IOException {
    try {
      access.run();
      deliverFault();
    } catch (InternalError fault) {
      throw failure(fault);
    }
  }

  /**
   * Throws the {@link InternalError} that a fault has left pending on this thread, if there is one.
   * The error can also arrive sooner, so one {@code try} must hold both the access and this call.
   */
  public static void deliverFault() {
    // The interpreter and both compilers call into the JVM for an array of two dimensions. Java
    // allows no bare allocation as a statement, hence the comparison.
    if (new byte[zero][zero].length != 0) {
      throw new AssertionError();
    }
  }

  /** The exception for a fault that was caught. */
  static IOException failure(InternalError fault) {
    try {
      deliverFault(); // The access may have faulted again while the first error was on its way.
    } catch (InternalError again) {
      fault.addSuppressed(again);
    }
    return new IOException("the mapped file was cut short, or the disk failed", fault);
  }
}

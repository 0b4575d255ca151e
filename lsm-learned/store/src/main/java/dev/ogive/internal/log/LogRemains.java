package dev.ogive.internal.log;

import dev.ogive.table.internal.bytes.Bytes;
import dev.ogive.table.internal.entry.Limits;
import dev.ogive.table.internal.io.ReadableFile;
import java.io.IOException;
import java.util.function.ObjLongConsumer;

/** Reads every intact record of a log, also those past damage, where recovery must stop. */
public final class LogRemains {
  private LogRemains() {}

  /**
   * Hands each operation to {@code sink} with its sequence, and returns the highest sequence that a
   * sync mark vouches for, or 0.
   */
  public static long read(ReadableFile file, long number, ObjLongConsumer<OperationReader> sink)
      throws IOException {
    byte[] log = new byte[Math.toIntExact(file.size())];
    file.read(0, log, 0, log.length);
    long synced = 0;
    int at = LogFormat.PREAMBLE_BYTES;
    while (at <= log.length - LogFormat.RECORD_HEADER_BYTES) {
      int length = Bytes.getInt(log, at + LogFormat.LENGTH_OFFSET);
      long sequence = Bytes.getLong(log, at + LogFormat.SEQUENCE_OFFSET);
      int body = at + LogFormat.RECORD_HEADER_BYTES;
      boolean plausible =
          length >= 0
              && length <= log.length - body
              && sequence > 0
              && sequence <= Limits.MAX_SEQUENCE;
      if (!plausible || !isIntact(log, at, body + length, number)) {
        at++;
        continue;
      }
      synced = length == 0 ? Math.max(synced, sequence) : synced;
      for (OperationReader reader = new OperationReader(log, body, body + length);
          reader.next(); ) {
        sink.accept(reader, sequence++);
      }
      at = body + length;
    }
    return synced;
  }

  private static boolean isIntact(byte[] log, int start, int end, long number) {
    int from = start + LogFormat.LENGTH_OFFSET;
    return Bytes.getInt(log, start)
        == (LogFormat.crc(log, from, end - from) ^ LogFormat.salt(number, start));
  }
}

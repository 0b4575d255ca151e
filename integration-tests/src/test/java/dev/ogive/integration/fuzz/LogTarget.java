package dev.ogive.integration.fuzz;

import static dev.ogive.integration.Stores.HOME;
import static dev.ogive.internal.log.LogFormat.FILE_HEADER_BYTES;
import static dev.ogive.internal.log.LogFormat.RECORD_HEADER_BYTES;

import dev.ogive.integration.disk.SimulatedDisk;
import dev.ogive.internal.log.LogFormat;
import dev.ogive.internal.manifest.StoreFile;
import dev.ogive.table.internal.bytes.Bytes;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Opens a store whose logs are the parts of the input, with their checksums repaired. */
public final class LogTarget {
  private static final int MAX_LOGS = 4;

  /** A record whose checksum starts with this byte stays damaged. */
  private static final byte LEAVE_DAMAGED = '!';

  private LogTarget() {}

  public static void fuzzerTestOneInput(byte[] input) {
    accepts(input);
  }

  static boolean accepts(byte[] input) {
    SimulatedDisk disk = SampleStore.copy();
    long number = StoreFile.parse(SampleStore.logName()).number();
    for (byte[] log : Parts.split(input).stream().limit(MAX_LOGS).toList()) {
      repair(log, number);
      disk.put(HOME.resolve(StoreFile.of(StoreFile.Kind.LOG, number++).name()), log);
    }
    return SampleStore.opens(disk);
  }

  private static void repair(byte[] log, long number) {
    if (log.length < FILE_HEADER_BYTES) {
      return;
    }
    Bytes.putInt(log, 12, Parts.crc(log, 0, 12));
    boolean format1 = Bytes.getInt(log, 8) == 1;
    if (!format1) {
      Bytes.putInt(log, 24, Parts.crc(Arrays.copyOfRange(log, 16, 24), 0, 8));
    }
    // The sync mark in the header is a record like those that follow it.
    for (int at = format1 ? LogFormat.PREAMBLE_BYTES : LogFormat.MARK_OFFSET, end;
        at + RECORD_HEADER_BYTES <= log.length;
        at = end) {
      int length = Bytes.getInt(log, at + 4);
      if (length < 0 || length > log.length - at - RECORD_HEADER_BYTES) {
        return;
      }
      end = at + RECORD_HEADER_BYTES + length;
      if (log[at] != LEAVE_DAMAGED) {
        byte[] record = Arrays.copyOfRange(log, at, end);
        LogFormat.seal(record, length, Bytes.getLong(log, at + 8), number, at);
        System.arraycopy(record, 0, log, at, record.length);
      }
    }
  }

  /** The sample's log, whole and cut in two before each record. */
  static List<byte[]> seeds() {
    byte[] log = SampleStore.copy().get(HOME.resolve(SampleStore.logName()));
    List<Integer> starts = new ArrayList<>();
    int end = FILE_HEADER_BYTES;
    for (;
        Bytes.getLong(log, end + 8) != 0;
        end += RECORD_HEADER_BYTES + Bytes.getInt(log, end + 4)) {
      starts.add(end);
    }
    List<byte[]> seeds = new ArrayList<>(List.of(Arrays.copyOf(log, end)));
    for (int cut : starts) {
      byte[] second = Arrays.copyOf(log, FILE_HEADER_BYTES + end - cut);
      System.arraycopy(log, cut, second, FILE_HEADER_BYTES, end - cut);
      byte[] first = Arrays.copyOf(log, cut);
      // The sync mark may speak of writes that are in the second log, so only that one keeps it.
      Arrays.fill(first, LogFormat.MARK_OFFSET, FILE_HEADER_BYTES, (byte) 0);
      seeds.add(Parts.join(List.of(first, second)));
    }
    return seeds;
  }
}

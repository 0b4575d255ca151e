package dev.ogive.integration.fuzz;

import dev.ogive.integration.Stores;
import java.util.Arrays;
import java.util.List;
import java.util.zip.CRC32C;

/** Cuts a fuzzer's input at a marker, so that one part can grow without moving the others. */
final class Parts {
  private static final String MARKER = "@PART@";

  private Parts() {}

  static List<byte[]> split(byte[] input) {
    return Arrays.stream(Stores.text(input).split(MARKER, -1)).map(Stores::bytes).toList();
  }

  static byte[] join(List<byte[]> parts) {
    return Stores.bytes(String.join(MARKER, parts.stream().map(Stores::text).toList()));
  }

  static int crc(byte[] bytes, int from, int to) {
    CRC32C crc = new CRC32C();
    crc.update(bytes, from, to - from);
    return (int) crc.getValue();
  }
}

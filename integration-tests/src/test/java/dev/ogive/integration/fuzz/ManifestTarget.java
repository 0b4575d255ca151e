package dev.ogive.integration.fuzz;

import static dev.ogive.integration.Stores.HOME;

import dev.ogive.integration.disk.SimulatedDisk;
import dev.ogive.table.internal.bytes.Bytes;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;

/** Opens a store whose manifest is the input, followed by its checksum. */
public final class ManifestTarget {
  private static final Path FILE = HOME.resolve("MANIFEST");

  private ManifestTarget() {}

  public static void fuzzerTestOneInput(byte[] input) {
    accepts(input);
  }

  static boolean accepts(byte[] input) {
    byte[] manifest = Arrays.copyOf(input, input.length + Integer.BYTES);
    Bytes.putInt(manifest, input.length, Parts.crc(input, 0, input.length));
    SimulatedDisk disk = SampleStore.copy();
    disk.put(FILE, manifest);
    return SampleStore.opens(disk);
  }

  static byte[] sample() {
    return SampleStore.copy().get(FILE);
  }

  static List<byte[]> seeds() {
    byte[] manifest = sample();
    return List.of(Arrays.copyOf(manifest, manifest.length - Integer.BYTES));
  }
}

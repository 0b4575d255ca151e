package dev.ogive.internal.misses;

import dev.ogive.table.internal.bytes.ByteSink;
import dev.ogive.table.internal.bytes.ByteSource;
import dev.ogive.table.internal.bytes.Bytes;
import dev.ogive.table.internal.bytes.MalformedException;
import dev.ogive.table.internal.io.Disk;
import dev.ogive.table.internal.io.ReadableFile;
import dev.ogive.table.internal.io.WritableFile;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;

/**
 * The file that keeps one family's sample of misses across restarts: a magic number, a version,
 * sized keys, and a CRC32C of all that. No answer of the store depends on it.
 */
public record MissFile(Disk disk, Path path) {
  /** The most that a sample holds. */
  public static final int MAX_SAMPLE_BYTES = 4 << 20;

  private static final Pattern NAME = Pattern.compile("MISSES-[0-9]+(\\.tmp)?");

  /** "OGIVEMIS". */
  private static final long MAGIC = 0x53494D455649474FL;

  private static final int VERSION = 1;
  private static final int FRAME_BYTES = Long.BYTES + 2 * Integer.BYTES;

  public static String name(int familyId) {
    return "MISSES-" + familyId;
  }

  /** Whether this is the name of a sample, or of one that was being written. */
  public static boolean isName(String name) {
    return NAME.matcher(name).matches();
  }

  /** Replaces the file in one step. With no keys, deletes it. */
  public void write(List<byte[]> keys) throws IOException {
    if (keys.isEmpty()) {
      disk.delete(path);
      return;
    }
    ByteSink sink = new ByteSink();
    sink.putLong(MAGIC);
    sink.putInt(VERSION);
    keys.forEach(sink::putSized);
    sink.putInt(Bytes.checksum(sink.array(), 0, sink.size()));
    Path next = path.resolveSibling(path.getFileName() + ".tmp");
    disk.delete(next);
    try {
      try (WritableFile file = disk.create(next)) {
        file.append(sink.array(), 0, sink.size());
        file.sync();
      }
      disk.rename(next, path);
    } catch (IOException e) {
      disk.delete(next);
      throw e;
    }
  }

  /**
   * Returns the keys.
   *
   * @throws MalformedException if the file is damaged, foreign or from a later release
   */
  public List<byte[]> read() throws IOException {
    byte[] bytes;
    try (ReadableFile file = disk.open(path)) {
      long size = file.size();
      MalformedException.check(
          size >= FRAME_BYTES && size <= FRAME_BYTES + MAX_SAMPLE_BYTES, "no sample has its size");
      bytes = new byte[(int) size];
      file.read(0, bytes, 0, bytes.length);
    }
    int end = bytes.length - Integer.BYTES;
    ByteSource source = new ByteSource(bytes, 0, end);
    MalformedException.check(source.getLong() == MAGIC, "it is not a sample of misses");
    MalformedException.check(source.getInt() == VERSION, "another release wrote it");
    MalformedException.check(
        Bytes.getInt(bytes, end) == Bytes.checksum(bytes, 0, end), "it is damaged");
    List<byte[]> keys = new ArrayList<>();
    while (source.remaining() > 0) {
      keys.add(source.getSized());
    }
    return keys;
  }
}

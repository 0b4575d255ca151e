package dev.ogive.rocksdb.internal.live;

import java.io.File;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.rocksdb.SstFileMetaData;

/**
 * Finds the files that RocksDB means by its names for them. RocksJava hands a name to the system in
 * JNI's modified UTF-8 whatever the locale, while {@link Path#of} uses the locale's encoding, and
 * under {@code LANG=C} refuses all but ASCII. Thread-safe.
 */
public final class NativePaths {
  /** The JVM's own idea of this directory has been through the locale's encoding too. */
  private static final Path WORKING_DIRECTORY = Path.of("/proc/self/cwd");

  private final Map<String, Path> directories = new ConcurrentHashMap<>();

  /** The real path of a directory, as it was at the first call. A link may be changed later. */
  Path directory(String name) {
    return directories.computeIfAbsent(name, NativePaths::resolve);
  }

  Path file(SstFileMetaData file) {
    String name = file.fileName();
    return directory(file.path()).resolve(name.substring(name.lastIndexOf('/') + 1));
  }

  /** The real path if the name leads to one, and else the absolute path that it spells. */
  public static Path resolve(String name) {
    Path path = absolute(name);
    try {
      return path.toRealPath();
    } catch (IOException e) {
      return path;
    }
  }

  /** The absolute path that a name spells, with its links left as they are. */
  public static Path absolute(String name) {
    if (File.separatorChar != '/') {
      return Path.of(name).toAbsolutePath();
    }
    // A URI is the only way to give a path as bytes.
    StringBuilder uri = new StringBuilder("file://");
    if (!name.startsWith("/")) {
      Path base = Files.isDirectory(WORKING_DIRECTORY) ? WORKING_DIRECTORY : Path.of("");
      uri.append(base.toUri().getRawPath());
    }
    name.replaceAll("/+", "/").chars().forEach(unit -> appendEscaped(uri, unit));
    return Path.of(URI.create(uri.toString()));
  }

  /** Modified UTF-8 encodes each half of a surrogate pair alone, and zero in two bytes. */
  private static void appendEscaped(StringBuilder uri, int unit) {
    if (unit == '/') {
      uri.append('/');
    } else if (unit > 0 && unit < 0x80) {
      appendBytes(uri, unit);
    } else if (unit < 0x800) {
      appendBytes(uri, 0xC0 | (unit >> 6), 0x80 | (unit & 0x3F));
    } else {
      appendBytes(uri, 0xE0 | (unit >> 12), 0x80 | ((unit >> 6) & 0x3F), 0x80 | (unit & 0x3F));
    }
  }

  private static void appendBytes(StringBuilder uri, int... bytes) {
    for (int each : bytes) {
      uri.append('%').append(HexFormat.of().toHexDigits((byte) each));
    }
  }
}

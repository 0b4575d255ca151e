package dev.ogive.rocksdb.internal.directory;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The OPTIONS file that RocksDB writes at each open and each change of options. RocksJava's own
 * getters miss whatever was set natively, and its parser fails on a name with a space in it.
 */
public final class OptionsFile {
  private static final Pattern FILE_NAME = Pattern.compile("OPTIONS-(\\d{1,18})");
  private static final Pattern FAMILY = Pattern.compile("\\[CFOptions \"(.*)\"]", Pattern.DOTALL);
  private static final Pattern ESCAPE = Pattern.compile("\\\\(.)");
  private static final int READ_ATTEMPTS = 5;

  private final long number;
  private final Map<String, Map<String, String>> families = new HashMap<>();

  /** The sections that are not about one family, which hold the version and the DBOptions. */
  private final Map<String, String> database = new HashMap<>();

  private OptionsFile(long number, List<String> lines) {
    this.number = number;
    Map<String, String> section = new HashMap<>();
    for (String line : lines) {
      int equals = line.indexOf('=');
      if (line.startsWith("[")) {
        boolean general = line.startsWith("[Version]") || line.startsWith("[DBOptions]");
        section = general ? database : new HashMap<>();
        Matcher family = FAMILY.matcher(line.strip());
        if (family.matches()) {
          families.put(unescape(family.group(1)), section);
        }
      } else if (equals > 0) {
        section.put(
            line.substring(0, equals).strip(), unescape(line.substring(equals + 1).strip()));
      }
    }
  }

  /** Reads the newest one. Without any, the result has the number 0 and knows no family. */
  public static OptionsFile latest(Path directory) throws IOException {
    for (int attempt = 1; ; attempt++) {
      long number = latestNumber(directory);
      if (number == 0) {
        return new OptionsFile(0, List.of());
      }
      try {
        return new OptionsFile(number, Files.readAllLines(path(directory, number), ISO_8859_1));
      } catch (NoSuchFileException replaced) {
        if (attempt == READ_ATTEMPTS) {
          throw replaced;
        }
      }
    }
  }

  public static Path latestPath(Path directory) throws IOException {
    return path(directory, latestNumber(directory));
  }

  private static Path path(Path directory, long number) {
    return directory.resolve(String.format(Locale.ROOT, "OPTIONS-%06d", number));
  }

  /** The number of the newest one, or 0. */
  public static long latestNumber(Path directory) throws IOException {
    if (!Files.isDirectory(directory)) {
      return 0;
    }
    long latest = 0;
    try (DirectoryStream<Path> files = Files.newDirectoryStream(directory, "OPTIONS-*")) {
      for (Path file : files) {
        Matcher name = FILE_NAME.matcher(String.valueOf(file.getFileName()));
        if (name.matches()) {
          latest = Math.max(latest, Long.parseLong(name.group(1)));
        }
      }
    }
    return latest;
  }

  private static String unescape(String text) {
    return ESCAPE
        .matcher(text)
        .replaceAll(
            escape ->
                switch (escape.group(1)) {
                  case "n" -> "\n";
                  case "r" -> "\r";
                  default -> Matcher.quoteReplacement(escape.group(1));
                });
  }

  public long number() {
    return number;
  }

  /** The directory of the write-ahead log. Empty stands for the database's own. */
  String walDir() {
    return new String(database.getOrDefault("wal_dir", "").getBytes(ISO_8859_1), UTF_8);
  }

  /** Whether it is from RocksDB 6.23 or older, which records a wal_dir even if none was set. */
  boolean alwaysRecordsWalDir() {
    return database.getOrDefault("rocksdb_version", "").matches("([0-5]|6\\.(1?\\d|2[0-3]))\\..*");
  }

  /** A column family's options by name; none if the file does not list the family. */
  public Map<String, String> family(byte[] name) {
    return families.getOrDefault(new String(name, ISO_8859_1), Map.of());
  }
}

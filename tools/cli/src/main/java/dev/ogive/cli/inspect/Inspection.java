package dev.ogive.cli.inspect;

import dev.ogive.cli.data.PathKind;
import dev.ogive.cli.data.RocksOpener;
import dev.ogive.cli.terminal.Terminal;
import dev.ogive.cli.text.Units;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/**
 * All that was found out about a path.
 *
 * @param space where the bytes on disk go
 * @param levels bytes by level; empty for a single file
 * @param savings RocksDB's memory beside Ogive's; empty for Ogive's own files
 */
public record Inspection(
    Path path,
    PathKind kind,
    Facts facts,
    ModelProfile profile,
    List<Part> space,
    List<Part> levels,
    List<Part> savings) {

  /** One bar of a chart. */
  public record Part(String label, long bytes) {}

  /** A filter is scored, or for RocksDB's files trained, on {@code nonKeys}. */
  public static Inspection of(
      Path path, List<byte[]> nonKeys, RocksOpener rocksDb, Terminal terminal) throws IOException {
    return switch (PathKind.of(path)) {
      case TABLE -> new OgiveInspector(path, nonKeys).table();
      case STORE -> new OgiveInspector(path, nonKeys).store();
      case ROCKSDB_TABLE -> new RocksInspector(path, nonKeys, terminal).table();
      case ROCKSDB_DIRECTORY -> new RocksInspector(path, nonKeys, terminal).directory(rocksDb);
    };
  }

  static List<Part> parts(Map<String, Long> bytes) {
    return bytes.entrySet().stream().map(it -> new Part(it.getKey(), it.getValue())).toList();
  }

  static List<Facts> sections(Map<String, Long> bytes) {
    long total = bytes.values().stream().mapToLong(Long::longValue).sum();
    return parts(bytes).stream()
        .map(
            part ->
                new Facts()
                    .text("name", "section", part.label())
                    .bytes("bytes", "size", part.bytes())
                    .share("share", "share", Units.ratio(part.bytes(), total)))
        .toList();
  }
}

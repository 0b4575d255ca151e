package dev.ogive.benchmarks.engine;

import dev.ogive.table.IndexKind;
import dev.ogive.table.TableOptions;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** The engines that are compared. docs/benchmarks.md lists their settings. */
public enum EngineKind {
  OGIVE("Ogive"),
  FENCES("Ogive, fences"),
  POINT_INDEX("Ogive, point index"),
  ROCKSDB_DEFAULT("RocksJava default"),
  ROCKSDB_TUNED("RocksJava tuned"),
  PLAIN_TABLE("PlainTable"),
  LMDB("LMDB"),
  FLOOR("floor");

  private final String title;

  EngineKind(String title) {
    this.title = title;
  }

  public String title() {
    return title;
  }

  public boolean scans() {
    return this != PLAIN_TABLE && this != FLOOR;
  }

  public Engine open(Path directory, int valueBytes) throws IOException {
    Files.createDirectories(directory);
    return switch (this) {
      case OGIVE -> new OgiveEngine(directory, TableOptions.builder());
      case FENCES -> new OgiveEngine(directory, TableOptions.builder().index(IndexKind.FENCES));
      case POINT_INDEX -> new OgiveEngine(directory, TableOptions.builder().pointIndex(true));
      case ROCKSDB_DEFAULT -> new RocksEngine(directory, RocksSettings.defaults());
      case ROCKSDB_TUNED -> new RocksEngine(directory, RocksSettings.tuned());
      case PLAIN_TABLE -> new RocksEngine(directory, RocksSettings.plainTable());
      case LMDB -> new LmdbEngine(directory);
      case FLOOR -> new FloorEngine(directory, valueBytes);
    };
  }
}

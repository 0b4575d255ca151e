package dev.ogive.internal.open;

import dev.ogive.internal.log.LogReader;
import dev.ogive.internal.log.LogReplay;
import dev.ogive.internal.log.OperationReader;
import dev.ogive.internal.manifest.Manifest;
import dev.ogive.internal.manifest.StoreDirectory;
import dev.ogive.internal.manifest.StoreFile;
import dev.ogive.table.CorruptionException;
import dev.ogive.table.OgiveException;
import dev.ogive.table.internal.io.ReadableFile;
import java.io.IOException;
import java.lang.System.Logger.Level;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.ObjLongConsumer;
import org.jspecify.annotations.Nullable;

/** The logs that follow on from one manifest, held open. */
final class StoreLogs {
  private final StoreDirectory directory;
  private final Manifest manifest;
  private final List<StoreFile> files;
  private final List<ReadableFile> opened = new ArrayList<>();
  private final List<LogReader> readers = new ArrayList<>();
  private @Nullable OgiveException failure;

  StoreLogs(StoreDirectory directory, Manifest manifest, List<StoreFile> present) {
    this.directory = directory;
    this.manifest = manifest;
    files = manifest.logs().among(present);
  }

  /** Keeps what is wrong with a log for {@link #replay}, since a live writer may be the cause. */
  void open() throws IOException {
    try {
      for (StoreFile file : files) {
        readers.add(open(file));
      }
    } catch (OgiveException e) {
      failure = e;
    }
  }

  private LogReader open(StoreFile log) throws IOException {
    Path path = directory.resolve(log);
    ReadableFile file;
    try {
      file = directory.disk().open(path);
    } catch (NoSuchFileException e) {
      throw new CorruptionException(
          path, "log", 0, "the file is missing, and with it writes that are in no table", e);
    }
    opened.add(file);
    LogReader reader = new LogReader(file, path, log.number());
    if (reader.isOutside(manifest.logs().chain())) {
      throw new CorruptionException(
          path,
          "log",
          0,
          "it is a stray file, from another store or another time than the manifest. If a backup"
              + " was copied over this store, delete the file to open the backup");
    }
    return reader;
  }

  List<StoreFile> files() {
    return files;
  }

  /** May be called once. Returns the last sequence. */
  long replay(ObjLongConsumer<OperationReader> sink) throws IOException {
    if (failure != null) {
      throw failure;
    }
    return LogReplay.run(
        readers, manifest.flushedSequence(), manifest.logs().syncedSequence(), sink);
  }

  void close() {
    while (!opened.isEmpty()) {
      try {
        opened.remove(0).close();
      } catch (IOException e) {
        directory.log(Level.WARNING, "cannot close a log: " + e);
      }
    }
  }
}

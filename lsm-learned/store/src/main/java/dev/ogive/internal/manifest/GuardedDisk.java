package dev.ogive.internal.manifest;

import dev.ogive.table.internal.io.Disk;
import dev.ogive.table.internal.io.FileStamp;
import dev.ogive.table.internal.io.LockFile;
import dev.ogive.table.internal.io.LogFile;
import dev.ogive.table.internal.io.ReadableFile;
import dev.ogive.table.internal.io.WritableFile;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A disk that creates, renames and deletes files only while the store still owns its directory. */
record GuardedDisk(Disk disk, Ownership ownership) implements Disk {
  @Override
  public WritableFile create(Path file) throws IOException {
    ownership.check();
    return disk.create(file);
  }

  @Override
  public LogFile createLog(Path file) throws IOException {
    ownership.check();
    return disk.createLog(file);
  }

  @Override
  public void rename(Path from, Path to) throws IOException {
    ownership.check();
    disk.rename(from, to);
  }

  @Override
  public void delete(Path file) throws IOException {
    ownership.check();
    disk.delete(file);
  }

  @Override
  public boolean link(Path existing, Path link) throws IOException {
    ownership.check();
    return disk.link(existing, link);
  }

  @Override
  public ReadableFile open(Path file) throws IOException {
    return disk.open(file);
  }

  @Override
  public @Nullable FileStamp stamp(Path path) throws IOException {
    return disk.stamp(path);
  }

  @Override
  public Path realPath(Path path) throws IOException {
    return disk.realPath(path);
  }

  @Override
  public void syncDirectory(Path directory) throws IOException {
    disk.syncDirectory(directory);
  }

  @Override
  public void syncFile(Path file) throws IOException {
    disk.syncFile(file);
  }

  @Override
  public List<String> list(Path directory) throws IOException {
    return disk.list(directory);
  }

  @Override
  public void createDirectory(Path directory) throws IOException {
    disk.createDirectory(directory);
  }

  @Override
  public Path createTemporaryDirectory() throws IOException {
    return disk.createTemporaryDirectory();
  }

  @Override
  public LockFile lock(Path file) throws IOException {
    return disk.lock(file);
  }
}

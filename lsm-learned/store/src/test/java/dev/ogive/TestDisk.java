package dev.ogive;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ogive.internal.engine.LocalStore;
import dev.ogive.table.internal.io.Disk;
import dev.ogive.table.internal.io.FileStamp;
import dev.ogive.table.internal.io.LockFile;
import dev.ogive.table.internal.io.LogFile;
import dev.ogive.table.internal.io.Mapping;
import dev.ogive.table.internal.io.ReadableFile;
import dev.ogive.table.internal.io.WritableFile;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** The real disk, with a hook before each call that changes it and a record of what is open. */
final class TestDisk implements Disk {
  /** Hears of calls as "append 000007.sst" or "sync-directory", and may fail them. */
  interface Hook {
    void before(String call) throws IOException;
  }

  private final Disk real = Disk.local();
  private final Map<Object, Path> open = new ConcurrentHashMap<>();
  private boolean syncs = true;
  private boolean links = true;
  volatile Hook hook = call -> {};

  /** Runs when the last call of a commit has succeeded. */
  volatile Runnable afterManifestSwitch = () -> {};

  private boolean switching;

  TestDisk withoutSyncs() {
    syncs = false;
    return this;
  }

  TestDisk withoutLinks() {
    links = false;
    return this;
  }

  Store open(Path directory, StoreOptions.Builder options) {
    return LocalStore.open(directory, options.build(), this);
  }

  /** Fails the calls that match a pattern until {@link #heal}. */
  void fail(String pattern) {
    hook =
        call -> {
          if (call.matches(pattern)) {
            throw new IOException("No space left on device");
          }
        };
  }

  void heal() {
    hook = call -> {};
  }

  void assertNothingOpen() {
    assertThat(open.values()).as("files and mappings left open").isEmpty();
  }

  /** How many files and mappings are open. */
  int openCount() {
    return open.size();
  }

  private void before(String call, Path file) throws IOException {
    hook.before(call + " " + file.getFileName());
  }

  @Override
  public WritableFile create(Path file) throws IOException {
    before("create", file);
    return watch(real.create(file), file);
  }

  @Override
  public LogFile createLog(Path file) throws IOException {
    before("create", file);
    return watch(real.createLog(file), file);
  }

  private LogFile watch(WritableFile file, Path path) {
    open.put(file, path);
    return new LogFile() {
      @Override
      public void overwrite(long position, byte[] bytes) throws IOException {
        before("overwrite", path);
        ((LogFile) file).overwrite(position, bytes);
      }

      @Override
      public void checkInPlace() throws IOException {
        ((LogFile) file).checkInPlace();
      }

      @Override
      public void append(byte[] bytes, int offset, int length) throws IOException {
        try {
          before("append", path);
        } catch (IOException e) {
          file.append(bytes, offset, length / 8);
          throw e;
        }
        file.append(bytes, offset, length);
      }

      @Override
      public void sync() throws IOException {
        before("sync", path);
        if (syncs) {
          file.sync();
        }
      }

      @Override
      public void close() throws IOException {
        open.remove(file);
        file.close();
      }
    };
  }

  @Override
  public ReadableFile open(Path path) throws IOException {
    ReadableFile file = real.open(path);
    open.put(file, path);
    return new ReadableFile() {
      @Override
      public long size() throws IOException {
        return file.size();
      }

      @Override
      public void read(long position, byte[] into, int offset, int length) throws IOException {
        file.read(position, into, offset, length);
      }

      @Override
      public Mapping map(long position, int length) throws IOException {
        return watch(file.map(position, length), path);
      }

      @Override
      public void close() throws IOException {
        open.remove(file);
        file.close();
      }
    };
  }

  private Mapping watch(Mapping mapping, Path path) {
    open.put(mapping, path);
    return new Mapping() {
      @Override
      public ByteBuffer bytes() {
        return mapping.bytes();
      }

      @Override
      public void close() {
        open.remove(mapping);
        mapping.close();
      }
    };
  }

  @Override
  public FileStamp stamp(Path path) throws IOException {
    return real.stamp(path);
  }

  @Override
  public Path realPath(Path path) throws IOException {
    return real.realPath(path);
  }

  @Override
  public Path createTemporaryDirectory() throws IOException {
    before("create", Path.of("temporary"));
    return real.createTemporaryDirectory();
  }

  @Override
  public void rename(Path from, Path to) throws IOException {
    before("rename", from);
    real.rename(from, to);
    switching = to.endsWith("MANIFEST");
  }

  @Override
  public void delete(Path file) throws IOException {
    before("delete", file);
    real.delete(file);
  }

  @Override
  public void syncDirectory(Path directory) throws IOException {
    hook.before("sync-directory");
    if (syncs) {
      real.syncDirectory(directory);
    }
    if (switching) {
      switching = false;
      afterManifestSwitch.run();
    }
  }

  @Override
  public void syncFile(Path file) throws IOException {
    before("sync", file);
    real.syncFile(file);
  }

  @Override
  public List<String> list(Path directory) throws IOException {
    return real.list(directory);
  }

  @Override
  public void createDirectory(Path directory) throws IOException {
    before("create", directory);
    real.createDirectory(directory);
  }

  @Override
  public boolean link(Path existing, Path link) throws IOException {
    before("link", link);
    return links && real.link(existing, link);
  }

  @Override
  public LockFile lock(Path file) throws IOException {
    before("lock", file);
    return real.lock(file);
  }
}

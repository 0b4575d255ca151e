package dev.ogive.internal.manifest;

import dev.ogive.table.CorruptionException;
import dev.ogive.table.ForeignFileException;
import dev.ogive.table.UnsupportedFormatException;
import dev.ogive.table.internal.io.FileStamp;
import dev.ogive.table.internal.io.LockFile;
import java.io.Closeable;
import java.io.EOFException;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/**
 * A writer's claim on its directory: the lock is still its own, and so is the manifest. The store
 * checks that before it changes any file and before it acknowledges a sync. So a directory that was
 * moved, restored over or opened by a second writer is neither harmed nor trusted.
 */
public final class Ownership implements Closeable {
  /** The store has let go of its directory, as it does at close. */
  static final class ReleasedException extends IOException {
    private static final long serialVersionUID = 1L;

    ReleasedException() {
      super("it has let go of its lock");
    }
  }

  private final StoreDirectory directory;
  private final @Nullable FileStamp directoryStamp;

  /** Null once this is closed, and while a deleted lock file has not been put back. */
  private @Nullable LockFile lock;

  private boolean claimed;

  /** The manifest on disk, and one that may have replaced it. Null until there is one. */
  private @Nullable Manifest present;

  private @Nullable Manifest next;

  /** Saves reading the manifest again while the file looks the same. */
  private @Nullable FileStamp presentStamp;

  private boolean manifestLost;
  private volatile boolean failing;

  private Ownership(StoreDirectory directory, @Nullable FileStamp directoryStamp) {
    this.directory = directory;
    this.directoryStamp = directoryStamp;
  }

  /** Takes the directory's lock. */
  public static Ownership take(StoreDirectory directory) throws IOException {
    Ownership ownership = new Ownership(directory, directory.disk().stamp(directory.path()));
    ownership.lock = directory.lock();
    ownership.claimed = true;
    return ownership;
  }

  /** For a reader. Every check fails, so nothing can be changed. */
  public static Ownership none(StoreDirectory directory) {
    return new Ownership(directory, null);
  }

  /** The directory on its plain disk. */
  public StoreDirectory directory() {
    return directory;
  }

  /** The directory, on a disk that checks this claim before every change. */
  public StoreDirectory guardedDirectory() {
    return new StoreDirectory(new GuardedDisk(directory.disk(), this), directory.path());
  }

  /** Whether the last check failed. Every write asks, so this costs no system call. */
  public boolean isFailing() {
    return failing;
  }

  /** Whether the last check found the manifest missing or damaged. The next commit mends that. */
  public synchronized boolean isManifestLost() {
    return manifestLost;
  }

  /** Throws unless the directory is still this writer's. */
  public synchronized void check() throws IOException {
    try {
      if (!claimed) {
        throw new ReleasedException();
      }
      switch (lock == null ? LockFile.State.REMOVED : lock.state()) {
        case HELD -> checkManifest();
        case REMOVED -> lockAgain();
        case TAKEN ->
            throw new IOException(
                "its directory or its LOCK file was replaced, or another writer has opened it");
      }
      failing = false;
    } catch (IOException e) {
      failing = true;
      throw e;
    }
  }

  /** A cleaner of old files may take the lock file. That does no harm if nobody came in. */
  private void lockAgain() throws IOException {
    checkUntouched();
    closeLock();
    LockFile fresh = directory.lock();
    try {
      checkUntouched();
      lock = fresh;
    } finally {
      if (lock == null) {
        fresh.close();
      }
    }
  }

  private void checkUntouched() throws IOException {
    if (directoryStamp == null
        || !directoryStamp.isSameFile(directory.disk().stamp(directory.path()))) {
      throw new IOException("its directory was deleted, moved or replaced");
    }
    checkManifest();
    if (manifestLost) {
      throw new IOException("its LOCK and MANIFEST files were deleted");
    }
  }

  private void checkManifest() throws IOException {
    FileStamp stamp = directory.disk().stamp(directory.manifestPath());
    if (present == null || (stamp != null && stamp.equals(presentStamp))) {
      return;
    }
    presentStamp = null;
    Manifest found = stamp == null ? null : readIfIntact();
    manifestLost = found == null;
    if (found != null) {
      if (!found.equals(present) && !found.equals(next)) {
        throw new IOException("its MANIFEST was replaced by another one");
      }
      present = found;
      presentStamp = stamp;
    }
  }

  private @Nullable Manifest readIfIntact() throws IOException {
    try {
      return directory.readManifest();
    } catch (CorruptionException | ForeignFileException | EOFException damaged) {
      return null;
    } catch (UnsupportedFormatException e) {
      throw new IOException("its MANIFEST was replaced by that of a later release", e);
    }
  }

  /** Called before this manifest is renamed into place. */
  public synchronized void expect(Manifest manifest) {
    next = manifest;
    presentStamp = null;
  }

  /** Called once this manifest is known to be in place. */
  public synchronized void confirm(Manifest manifest) {
    present = manifest;
    next = null;
    presentStamp = null;
    manifestLost = false;
  }

  @Override
  public synchronized void close() throws IOException {
    claimed = false;
    closeLock();
  }

  private void closeLock() throws IOException {
    LockFile held = lock;
    lock = null;
    if (held != null) {
      held.close();
    }
  }
}

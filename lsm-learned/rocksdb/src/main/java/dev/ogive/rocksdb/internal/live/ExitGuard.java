package dev.ogive.rocksdb.internal.live;

import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.ReentrantLock;
import org.rocksdb.RocksDBException;

/**
 * Keeps the plugin's thread out of RocksDB while the JVM exits. An exit destroys RocksDB's static
 * data, and a thread that is still inside can then crash the process. The application's own calls
 * are not held back, so its shutdown hooks can go on using the database.
 */
final class ExitGuard {
  /** A call that RocksDB never lets return must not keep the JVM from exiting. */
  private static final long MAX_WAIT_SECONDS = 2;

  private final ReentrantLock insideRocksDb = new ReentrantLock();
  private final Thread hook = new Thread(this::beginExit, "ogive-exit");
  private volatile boolean exiting;

  /** Starts to watch for the exit. {@link #uninstall} must follow. */
  void install() {
    try {
      Runtime.getRuntime().addShutdownHook(hook);
    } catch (IllegalStateException alreadyExiting) {
      exiting = true;
    }
  }

  void uninstall() {
    try {
      Runtime.getRuntime().removeShutdownHook(hook);
    } catch (IllegalStateException alreadyExiting) {
      // The hook runs, and finds nothing to wait for.
    }
  }

  boolean isExiting() {
    return exiting;
  }

  void runUnlessExiting(NativeAction calls) throws RocksDBException {
    insideRocksDb.lock();
    try {
      if (!exiting) {
        calls.run();
      }
    } finally {
      insideRocksDb.unlock();
    }
  }

  /** Refuses further calls, and waits for those in progress. */
  void beginExit() {
    exiting = true;
    try {
      if (insideRocksDb.tryLock(MAX_WAIT_SECONDS, TimeUnit.SECONDS)) {
        insideRocksDb.unlock();
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}

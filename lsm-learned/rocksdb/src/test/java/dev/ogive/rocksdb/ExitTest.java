package dev.ogive.rocksdb;

import static dev.ogive.table.KeyShape.number;
import static dev.ogive.table.KeyShape.text;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ogive.table.KeyShape;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Random;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.rocksdb.ColumnFamilyDescriptor;
import org.rocksdb.Options;
import org.rocksdb.RateLimiter;
import org.rocksdb.RocksDB;
import org.rocksdb.RocksDBException;

/** A service ends without closing its database, while RocksDB and the plugin are at work. */
class ExitTest {
  private static final byte[] LAST_KEY = text("last");
  private static final int SIGTERM_STATUS = 143;

  @TempDir Path directory;

  private enum Ending {
    SIGTERM,
    SYSTEM_EXIT,
    END_OF_MAIN,
    SHUTDOWN_HOOK_THAT_CLOSES
  }

  @Test
  void aSigtermDuringAFlush() throws Exception {
    check(Platform.OWN, Ending.SIGTERM, "flushes");
  }

  @Tag("slow")
  @ParameterizedTest
  @MethodSource("dev.ogive.rocksdb.Platform#all")
  void everyEndingDuringAFlushOrACompaction(Platform platform) throws Exception {
    for (Ending ending : Ending.values()) {
      check(platform, ending, "flushes");
      check(platform, ending, "compactions");
    }
  }

  private void check(Platform platform, Ending ending, String work) throws Exception {
    Path home = Files.createDirectory(directory.resolve(ending + work));
    Process child = platform.start(home, "256m", ExitTest.class, ending.name(), work);
    if (ending == Ending.SIGTERM) {
      while (child.isAlive() && !Files.exists(home.resolve("busy"))) {
        Thread.sleep(1);
      }
      child.destroy();
    }
    Platform.awaitSilentEnd(child, home, ending == Ending.SIGTERM ? SIGTERM_STATUS : 0);
    try (Options options = Databases.options("");
        RocksDB db = RocksDB.openReadOnly(options, home.resolve("db").toString())) {
      boolean byHook = ending == Ending.SHUTDOWN_HOOK_THAT_CLOSES;
      assertThat(db.get(LAST_KEY)).isEqualTo(text(byHook ? "hook" : "main"));
    }
  }

  public static void main(String[] arguments) throws Exception {
    Ending ending = Ending.valueOf(arguments[0]);
    // The limit makes the background work last until the JVM is ending.
    Options options =
        Databases.options("write_buffer_size=2000000 level0_file_num_compaction_trigger=2")
            .setRateLimiter(new RateLimiter(8 << 20));
    LearnedRocksDB db = LearnedRocksDB.open(options, "db");
    db.createColumnFamily(new ColumnFamilyDescriptor(text("polled")));
    db.put(LAST_KEY, text("main"));
    if (ending == Ending.SHUTDOWN_HOOK_THAT_CLOSES) {
      Runtime.getRuntime().addShutdownHook(new Thread(() -> useAndClose(db)));
    }
    Random random = new Random(1);
    while (db.getLongProperty("rocksdb.num-running-" + arguments[1]) == 0) {
      db.put(number(random.nextLong()), KeyShape.bytes(random, 1000));
    }
    if (ending == Ending.SIGTERM) {
      Files.createFile(Path.of("busy"));
      Thread.currentThread().join();
    } else if (ending != Ending.END_OF_MAIN) {
      System.exit(0);
    }
  }

  private static void useAndClose(LearnedRocksDB db) {
    try (db;
        LearnedRocksDB late = LearnedRocksDB.open("opened during the exit")) {
      for (LearnedRocksDB each : new LearnedRocksDB[] {db, late}) {
        each.put(LAST_KEY, text("hook"));
        Databases.flush(each);
        each.awaitIndexed();
        assertThat(each.get(LAST_KEY)).isEqualTo(text("hook"));
      }
    } catch (RocksDBException e) {
      throw new AssertionError(e);
    }
  }
}

package dev.ogive.rocksdb.internal.live;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.rocksdb.ColumnFamilyHandle;
import org.rocksdb.RocksDB;

class FlushWatchTest {
  @Test
  void neverRunsAheadOfTheFlushesAndCatchesUpOnceAllAreDone() throws Exception {
    for (int seed = 0; seed < 300; seed++) {
      Memtables db = new Memtables(new Random(seed));
      FlushWatch watch = new FlushWatch(db, null, 0);
      for (int poll = 0; poll < 200; poll++) {
        watch.poll();
        assertThat(watch.flushedThrough()).as("seed %d", seed).isLessThan(db.oldestUnflushed());
      }
      db.maxSteps = 0;
      db.seal();
      db.sealed.clear();
      watch.poll();
      assertThat(watch.flushedThrough()).isEqualTo(db.sequence);
    }
  }

  @Test
  void keepsUpWhenASealedMemtableIsAlwaysWaiting() throws Exception {
    Memtables db = new Memtables(new Random(1));
    db.maxSteps = 0;
    FlushWatch watch = new FlushWatch(db, null, 0);
    for (int memtable = 1; memtable <= 10; memtable++) {
      for (int write = 0; write < 5; write++) {
        db.write();
        watch.poll();
      }
      db.seal();
      if (db.sealed.size() > 1) {
        db.sealed.remove();
      }
    }
    assertThat(watch.flushedThrough()).isEqualTo(40);
  }

  /** One family of a database that writes, seals and flushes at random between any two calls. */
  private static final class Memtables extends RocksDB {
    private final Random random;

    /** The first sequence number of each sealed memtable, oldest first. */
    private final Deque<Long> sealed = new ArrayDeque<>();

    private int maxSteps;
    private long sequence;
    private long entries;
    private long firstInActive;

    Memtables(Random random) {
      super(0);
      this.random = random;
      maxSteps = 1 + random.nextInt(12);
    }

    void write() {
      sequence++;
      firstInActive = entries++ == 0 ? sequence : firstInActive;
    }

    void seal() {
      if (entries > 0) {
        sealed.add(firstInActive);
        entries = 0;
      }
    }

    long oldestUnflushed() {
      long active = entries > 0 ? firstInActive : sequence + 1;
      return sealed.isEmpty() ? active : sealed.element();
    }

    private void moveOn() {
      for (int steps = random.nextInt(maxSteps + 1); steps > 0; steps--) {
        switch (random.nextInt(8)) {
          case 0 -> seal();
          case 1 -> sealed.poll();
          case 2 -> sequence++; // Another family is written.
          default -> write();
        }
      }
    }

    @Override
    public long getLatestSequenceNumber() {
      moveOn();
      return sequence;
    }

    @Override
    public long getLongProperty(ColumnFamilyHandle family, String name) {
      moveOn();
      return name.equals("rocksdb.num-immutable-mem-table") ? sealed.size() : entries;
    }
  }
}

package dev.ogive.rocksdb.internal.lookup;

import dev.ogive.rocksdb.Fallback;
import dev.ogive.table.internal.filter.train.KeySample;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.ThreadLocalRandom;
import java.util.stream.Stream;

/** A column family's files at one moment, in the order that RocksDB searches them. Immutable. */
public final class FileSet {
  private final ListedFile[][] runs;

  /** Takes sorted runs, newest first: each file of level 0 alone, then each other level. */
  public FileSet(List<List<ListedFile>> runs) {
    this.runs =
        runs.stream().map(run -> run.toArray(new ListedFile[0])).toArray(ListedFile[][]::new);
  }

  /** A key that lies within a file's bounds but is not in it is offered to {@code misses}. */
  public Answer get(byte[] key, long hash, KeySample misses) {
    boolean missed = false;
    for (ListedFile[] run : runs) {
      int file = lastStartingAtOrBefore(run, key);
      if (file < 0) {
        continue;
      }
      ListedFile table = run[file];
      int toLargest = Arrays.compareUnsigned(key, table.largestKey);
      if (toLargest > 0) {
        continue;
      }
      boolean isSmallest = Arrays.equals(key, table.smallestKey);
      if (isSmallest && file > 0 && Arrays.equals(key, run[file - 1].largestKey)) {
        return Answer.askRocksDb(Fallback.FILE_BOUNDARY);
      }
      Answer answer = table.get(key, hash, isSmallest || toLargest == 0);
      if (answer != null) {
        return answer;
      }
      if (!missed && (ThreadLocalRandom.current().nextInt() & misses.skipMask()) == 0) {
        misses.offer(key, hash);
      }
      missed = true;
    }
    return Answer.ABSENT;
  }

  private static int lastStartingAtOrBefore(ListedFile[] run, byte[] key) {
    int low = 0;
    for (int high = run.length; low < high; ) {
      int middle = (low + high) >>> 1;
      if (Arrays.compareUnsigned(run[middle].smallestKey, key) <= 0) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low - 1;
  }

  public Stream<ListedFile> tables() {
    return Stream.of(runs).flatMap(Stream::of);
  }
}

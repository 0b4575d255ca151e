package dev.ogive.rocksdb.internal.lookup;

import dev.ogive.rocksdb.Fallback;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/** A column family's files at one moment, in the order that RocksDB searches them. Immutable. */
public final class FileSet {
  private final LiveTable[][] runs;

  /** Takes sorted runs, newest first: each file of level 0 alone, then each other level. */
  public FileSet(List<List<LiveTable>> runs) {
    this.runs = runs.stream().map(run -> run.toArray(new LiveTable[0])).toArray(LiveTable[][]::new);
  }

  /** Offers {@code misses} the keys that some file's filter had to judge in vain. */
  public Answer get(byte[] key, long hash, MissSample misses) {
    boolean offered = false;
    for (LiveTable[] run : runs) {
      int file = lastStartingAtOrBefore(run, key);
      if (file < 0) {
        continue;
      }
      LiveTable table = run[file];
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
      if (!offered) {
        misses.offer(key);
        offered = true;
      }
    }
    return Answer.ABSENT;
  }

  private static int lastStartingAtOrBefore(LiveTable[] run, byte[] key) {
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

  public Stream<LiveTable> tables() {
    return Stream.of(runs).flatMap(Stream::of);
  }
}

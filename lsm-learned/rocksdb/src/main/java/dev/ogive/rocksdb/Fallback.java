package dev.ogive.rocksdb;

/** Why a look-up was left to RocksDB. The answer is the same either way. */
public enum Fallback {
  /** The key may be in a memtable, or under a range deletion that is. */
  RECENTLY_WRITTEN,
  /** RocksDB had applied another thread's write, and the call that made it had not returned. */
  WRITE_IN_PROGRESS,
  /**
   * A memtable may hold keys that the plugin was not told of: written through another object,
   * recovered from the log, or part of a write that failed. This ends at the family's next flush.
   */
  UNSEEN_WRITES,
  /** A file that may hold the key has no sidecar yet, or files are being replaced. */
  NOT_INDEXED_YET,
  /**
   * The read has a snapshot, a timestamp, a read tier, a size limit, or ignores range deletions.
   */
  READ_OPTIONS,
  /** The key's newest entry is a merge operand. */
  MERGE_OPERAND,
  /** The key's newest entry is in a blob file, has wide columns or a write time, or is huge. */
  SPECIAL_VALUE,
  /** The key is where two files meet, and only RocksDB's manifest says which one holds it. */
  FILE_BOUNDARY,
  /** A file is damaged or of a kind that is not supported. The stats' problems name it. */
  UNREADABLE_FILE,
  /** The column family was dropped, or has options that rule it out. The problems name them. */
  UNSUPPORTED_FAMILY
}

package dev.ogive.rocksdb.internal.table;

import dev.ogive.table.internal.bytes.UnknownFeatureException;
import org.jspecify.annotations.Nullable;

/** What an entry of a data block means. */
public enum EntryKind {
  DELETION(0x00),
  VALUE(0x01),
  MERGE_OPERAND(0x02),
  SINGLE_DELETION(0x07),
  /** A reference to a value that lies in a blob file. */
  BLOB_REFERENCE(0x11),
  DELETION_WITH_TIMESTAMP(0x14),
  WIDE_COLUMNS(0x16),
  /** A value that is followed by eight bytes about the time of its write. */
  TIMED_VALUE(0x18);

  private static final @Nullable EntryKind[] BY_CODE = new EntryKind[256];

  static {
    for (EntryKind kind : values()) {
      BY_CODE[kind.code] = kind;
    }
  }

  private final int code;

  EntryKind(int code) {
    this.code = code;
  }

  static EntryKind withCode(int code) {
    EntryKind kind = BY_CODE[code];
    if (kind == null) {
      throw new UnknownFeatureException("entries of type " + code);
    }
    return kind;
  }

  /** The number that {@code sst_dump} prints as the type. */
  public int code() {
    return code;
  }

  public boolean isDeletion() {
    return this == DELETION || this == SINGLE_DELETION || this == DELETION_WITH_TIMESTAMP;
  }
}

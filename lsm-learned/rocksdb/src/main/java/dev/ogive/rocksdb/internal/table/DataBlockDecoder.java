package dev.ogive.rocksdb.internal.table;

import dev.ogive.table.OgiveException;
import dev.ogive.table.internal.bytes.HeapSize;
import dev.ogive.table.internal.bytes.MalformedException;
import dev.ogive.table.internal.bytes.UnknownFeatureException;
import java.nio.ByteBuffer;

/** Checks and decompresses one table's data blocks. It stays usable after the table is closed. */
public final class DataBlockDecoder {
  private final BlockFile blocks;
  private final byte[] dictionary;

  DataBlockDecoder(BlockFile blocks, byte[] dictionary) {
    this.blocks = blocks;
    this.dictionary = dictionary;
  }

  /** Whether a block, given with its trailer, is stored without compression. */
  public static boolean isUncompressed(byte[] stored, int length) {
    return stored[length - BlockHandle.TRAILER_BYTES] == BlockCodec.NONE;
  }

  /** Returns the contents of a block that, with its trailer, fills the array's first bytes. */
  public ByteBuffer decode(byte[] stored, int length, long offset) {
    blocks.check(stored, length, offset);
    return BlockCodec.decode(stored, length, dictionary);
  }

  /** Turns a failure to decode or walk a block into an error that names the file and the place. */
  public OgiveException explain(long offset, RuntimeException failure) {
    return blocks.explain("data block", offset, failure);
  }

  /** Puts any failure to read a block into words that name the file and the place. */
  public String describe(long offset, Throwable failure) {
    return failure instanceof MalformedException || failure instanceof UnknownFeatureException
        ? String.valueOf(explain(offset, (RuntimeException) failure).getMessage())
        : "Cannot read " + blocks.path + " at offset " + offset + ": " + failure;
  }

  public long memoryBytes() {
    return HeapSize.ofArray(dictionary.length, 1);
  }
}

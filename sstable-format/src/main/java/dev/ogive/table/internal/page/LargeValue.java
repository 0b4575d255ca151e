package dev.ogive.table.internal.page;

import dev.ogive.table.internal.bytes.Bytes;
import dev.ogive.table.internal.bytes.MalformedException;
import dev.ogive.table.internal.bytes.PerThread;
import dev.ogive.table.internal.entry.Limits;
import java.nio.ByteBuffer;
import java.util.Objects;
import java.util.zip.CRC32C;
import org.jspecify.annotations.Nullable;

/**
 * What a page holds in place of a value that has a {@link Block} of its own.
 *
 * <pre>
 * u64 offset | u32 block length | u32 value length | u32 the block's checksum
 * </pre>
 *
 * @param checksum ties the block to this page, and so to its table; null in format 1, which has
 *     none
 */
public record LargeValue(long offset, int blockBytes, int length, @Nullable Integer checksum) {
  public static final int POINTER_BYTES = 20;

  private static final int FORMAT_1_POINTER_BYTES = 16;
  private static final int PIECE_BYTES = 128 << 10;
  private static final PerThread<ReadBuffer> PIECE = new PerThread<>(ReadBuffer::new);

  public void writeTo(byte[] bytes, int at) {
    Bytes.putLong(bytes, at, offset);
    Bytes.putInt(bytes, at + 8, blockBytes);
    Bytes.putInt(bytes, at + 12, length);
    Bytes.putInt(bytes, at + 16, Objects.requireNonNull(checksum));
  }

  /** Reads the pointer in a record. The block must end by {@code dataEnd}. */
  public static LargeValue read(PageRecord record, long dataEnd) {
    byte[] bytes = record.bytes();
    int at = record.valueAt();
    boolean format1 = record.valueLength() == FORMAT_1_POINTER_BYTES;
    MalformedException.check(
        format1 || record.valueLength() == POINTER_BYTES, "a record is malformed");
    LargeValue value =
        new LargeValue(
            Bytes.getLong(bytes, at),
            Bytes.getInt(bytes, at + 8),
            Bytes.getInt(bytes, at + 12),
            format1 ? null : Bytes.getInt(bytes, at + 16));
    MalformedException.check(
        value.offset > 0
            && value.blockBytes >= Block.ALIGNMENT
            && value.blockBytes < Block.MAX_BYTES
            && value.offset <= dataEnd - value.blockBytes
            && value.length >= 0
            && value.length
                <= Math.min(Limits.MAX_VALUE_BYTES, Block.mostPayload(value.blockBytes)),
        "a large value lies outside the data");
    return value;
  }

  /**
   * Copies the value to {@code at} in a buffer, a piece at a time, checking the pieces as they
   * pass. If this throws, the buffer may hold a part of the damaged value.
   */
  public void copy(TableInput input, ByteBuffer into, int at) {
    int pieceBytes = Math.min(blockBytes, PIECE_BYTES);
    byte[] piece = PIECE.get().atLeast(pieceBytes);
    input.read(offset, piece, pieceBytes);
    if (!Block.isPlain(piece)) {
      byte[] block = pieceBytes == blockBytes ? piece : new byte[blockBytes];
      if (pieceBytes < blockBytes) {
        input.read(offset, block, blockBytes);
      }
      copy(block, into, at);
      return;
    }
    int stored = storedChecksum(piece);
    MalformedException.check(length <= blockBytes - Block.PAYLOAD, "it is too short");
    CRC32C crc = new CRC32C();
    for (int done = 0; done < blockBytes; done += pieceBytes) {
      int bytes = Math.min(pieceBytes, blockBytes - done);
      if (done > 0) {
        input.read(offset + done, piece, bytes);
      }
      int unchecked = done == 0 ? Integer.BYTES : 0;
      crc.update(piece, unchecked, bytes - unchecked);
      int from = Math.max(done, Block.PAYLOAD);
      int to = Math.min(done + bytes, Block.PAYLOAD + length);
      if (from < to) {
        into.put(at + from - Block.PAYLOAD, piece, from - done, to - from);
      }
    }
    Block.verify(stored, crc, offset);
  }

  /** As the other copy, from the whole block as it is stored. */
  public void copy(byte[] block, ByteBuffer into, int at) {
    storedChecksum(block);
    ByteBuffer plain = Block.checkedPlain(block, blockBytes, offset);
    MalformedException.check(length <= plain.limit() - Block.PAYLOAD, "it is too short");
    into.put(at, plain, Block.PAYLOAD, length);
  }

  private int storedChecksum(byte[] block) {
    int stored = Bytes.getInt(block, 0);
    MalformedException.check(
        checksum == null || checksum == stored, "its checksum is not the one in its page");
    return stored;
  }
}

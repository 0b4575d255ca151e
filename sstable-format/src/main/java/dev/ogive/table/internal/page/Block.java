package dev.ogive.table.internal.page;

import dev.ogive.table.Compression;
import dev.ogive.table.internal.bytes.ByteSink;
import dev.ogive.table.internal.bytes.Bytes;
import dev.ogive.table.internal.bytes.MalformedException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.zip.CRC32C;

/**
 * The frame around a page or a large value.
 *
 * <pre>
 * u32 checksum | u8 0     | payload                                    | zeros to a multiple of 8
 * u32 checksum | u8 codec | u32 payload length | u32 length | compressed | zeros
 * </pre>
 *
 * <p>The checksum depends on the block's offset, so a block written to the wrong place fails it.
 */
public final class Block {
  public static final int ALIGNMENT = 8;
  public static final int PAYLOAD = 5;
  public static final int MAX_BYTES = 1 << 30;

  /** Readers load whole words, so this many bytes after a block must be addressable. */
  public static final int SLACK_BYTES = 8;

  private static final int CODEC = 4;
  private static final int COMPRESSED = 13;

  /** Writers pad to this ratio, so that readers can refuse a wild length before allocating. */
  private static final int MAX_EXPANSION = 256;

  private Block() {}

  /** Throws if the library for a compression is missing. */
  public static void checkAvailable(Compression compression) {
    if (compression != Compression.NONE) {
      Codec.withId(Codec.idOf(compression));
    }
  }

  /** Appends the block that will stand at {@code fileOffset}, and returns its length. */
  public static int write(
      ByteSink out,
      long fileOffset,
      byte[] payload,
      int from,
      int length,
      Compression compression) {
    int start = out.size();
    if (!writeCompressed(out, payload, from, length, Codec.idOf(compression))) {
      out.truncate(start);
      out.putInt(0);
      out.putByte(Codec.NONE);
      out.put(payload, from, length);
    }
    padTo(out, start, (out.size() - start + ALIGNMENT - 1) & -ALIGNMENT);
    int stored = out.size() - start;
    Bytes.putInt(
        out.array(), start, checksum(ByteBuffer.wrap(out.array()), start, stored, fileOffset));
    return stored;
  }

  /** Returns false unless compression saves an eighth. */
  private static boolean writeCompressed(
      ByteSink out, byte[] payload, int from, int length, int codecId) {
    if (codecId == Codec.NONE) {
      return false;
    }
    Codec codec = Codec.withId(codecId);
    int start = out.reserve(COMPRESSED + codec.maxCompressedBytes(length));
    int compressed = codec.compress(payload, from, length, out.array(), start + COMPRESSED);
    out.array()[start + CODEC] = (byte) codecId;
    Bytes.putInt(out.array(), start + PAYLOAD, length);
    Bytes.putInt(out.array(), start + PAYLOAD + Integer.BYTES, compressed);
    out.truncate(start + COMPRESSED + compressed);
    padTo(out, start, length / MAX_EXPANSION + 1);
    return out.size() - start < length - length / 8;
  }

  private static void padTo(ByteSink out, int start, int length) {
    int padding = out.reserve(Math.max(0, start + length - out.size()));
    Arrays.fill(out.array(), padding, out.size(), (byte) 0);
  }

  /** The checksum that the block at {@code bytes[at, at + length)} should start with. */
  public static int checksum(ByteBuffer bytes, int at, int length, long fileOffset) {
    CRC32C crc = new CRC32C();
    crc.update(bytes.slice(at + CODEC, length - CODEC));
    return (int) crc.getValue() ^ Long.hashCode(fileOffset);
  }

  /** Checks the block in the first {@code length} bytes of an array. */
  static void verify(byte[] block, int length, long fileOffset) {
    CRC32C crc = new CRC32C();
    crc.update(block, CODEC, length - CODEC);
    verify(Bytes.getInt(block, 0), crc, fileOffset);
  }

  /** Checks a block's first four bytes against the CRC of the rest. */
  public static void verify(int stored, CRC32C crc, long fileOffset) {
    MalformedException.check(
        stored == ((int) crc.getValue() ^ Long.hashCode(fileOffset)),
        "the checksum does not match");
  }

  /** The length that a checked, compressed block would have if it were plain. */
  static int plainBytes(byte[] block, int stored) {
    MalformedException.check(stored >= COMPRESSED, "it is too short");
    int length = Bytes.getInt(block, PAYLOAD);
    int compressed = Bytes.getInt(block, PAYLOAD + Integer.BYTES);
    MalformedException.check(
        compressed >= 0
            && compressed <= stored - COMPRESSED
            && length >= 0
            && length <= mostPayload(stored),
        "a compressed length is out of range");
    return PAYLOAD + length;
  }

  /** Puts the payload where a plain block has it, in an array of at least {@link #plainBytes}. */
  static byte[] decompress(byte[] block, byte[] plain) {
    int length = Bytes.getInt(block, PAYLOAD);
    int compressed = Bytes.getInt(block, PAYLOAD + Integer.BYTES);
    Codec codec = Codec.withId(block[CODEC]);
    MalformedException.check(
        codec.decompress(block, COMPRESSED, compressed, plain, PAYLOAD, length) == length,
        "it decompresses to the wrong length");
    return plain;
  }

  /** Checks a block, and returns it as a plain one. The buffer's limit is that one's length. */
  public static ByteBuffer checkedPlain(byte[] block, int stored, long fileOffset) {
    verify(block, stored, fileOffset);
    if (isPlain(block)) {
      return ByteBuffer.wrap(block, 0, stored);
    }
    int length = plainBytes(block, stored);
    return ByteBuffer.wrap(decompress(block, new byte[length + SLACK_BYTES]), 0, length);
  }

  /** The longest payload that a block of this length can hold. */
  public static long mostPayload(int blockBytes) {
    return Math.min(MAX_BYTES, (long) blockBytes * MAX_EXPANSION);
  }

  static boolean isPlain(byte[] block) {
    return block[CODEC] == Codec.NONE;
  }
}

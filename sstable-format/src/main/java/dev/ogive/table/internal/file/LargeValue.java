package dev.ogive.table.internal.file;

import dev.ogive.table.internal.bytes.Bytes;
import dev.ogive.table.internal.bytes.MalformedException;
import dev.ogive.table.internal.entry.Limits;
import dev.ogive.table.internal.page.Block;
import java.nio.ByteBuffer;

/** What a page holds in place of a value that has a block of its own. */
record LargeValue(long offset, int blockBytes, int length) {
  void writeTo(byte[] bytes, int at) {
    Bytes.putLong(bytes, at, offset);
    Bytes.putInt(bytes, at + 8, blockBytes);
    Bytes.putInt(bytes, at + 12, length);
  }

  static LargeValue read(ByteBuffer page, int at, long dataEnd) {
    LargeValue value = new LargeValue(page.getLong(at), page.getInt(at + 8), page.getInt(at + 12));
    MalformedException.check(
        value.offset >= TableLayout.HEADER_BYTES
            && value.blockBytes >= Block.ALIGNMENT
            && value.blockBytes < Block.MAX_BYTES
            && value.offset <= dataEnd - value.blockBytes
            && value.length >= 0
            && value.length
                <= Math.min(Limits.MAX_VALUE_BYTES, Block.mostPayload(value.blockBytes)),
        "a large value lies outside the data");
    return value;
  }
}

package dev.ogive.integration.fuzz;

import static dev.ogive.table.internal.file.TableLayout.HEADER_BYTES;

import dev.ogive.integration.Stores;
import dev.ogive.table.Compression;
import dev.ogive.table.internal.bytes.ByteSink;
import dev.ogive.table.internal.bytes.ByteSource;
import dev.ogive.table.internal.bytes.Bytes;
import dev.ogive.table.internal.bytes.MalformedException;
import dev.ogive.table.internal.file.Section;
import dev.ogive.table.internal.page.Block;
import dev.ogive.table.internal.page.PageEncoder;
import dev.ogive.table.internal.page.TranslationTable;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;

/**
 * Makes a table file with right checksums from a fuzzer's input. An input in parts is the data,
 * then the sections in the order of their types. An input in one part is a whole file.
 */
final class TableFile {
  static final int FILTER_PART = 3;

  private static final int TRANSLATION_PART = 2;
  private static final int POINT_INDEX_PART = 6;
  private static final byte[] MAGIC = Stores.bytes("\u0089OgiveT\n");
  private static final int ENTRY_BYTES = 12;
  private static final int FOOTER_BYTES = 24;

  private TableFile() {}

  static byte[] from(byte[] input) {
    List<byte[]> parts = Parts.split(input);
    byte[] file = parts.size() == 1 ? parts.get(0) : assemble(parts);
    if (file.length >= HEADER_BYTES + FOOTER_BYTES) {
      Bytes.putInt(file, 12, Parts.crc(file, 0, 12));
      repairSections(file);
    }
    return file;
  }

  private static byte[] assemble(List<byte[]> parts) {
    ByteSink out = new ByteSink();
    out.put(MAGIC, 0, MAGIC.length);
    out.putInt(hasStamps(parts) ? 2 : 1);
    out.putInt(0);
    parts.forEach(part -> out.put(part, 0, part.length));
    for (int type = 1; type < parts.size(); type++) {
      out.putU16(type == POINT_INDEX_PART ? Section.POINT_INDEX : type);
      out.putU16(0);
      out.putInt(parts.get(type).length);
      out.putInt(0);
    }
    out.putLong(HEADER_BYTES + parts.get(0).length);
    out.putInt(parts.size() - 1);
    out.putInt(0);
    out.put(MAGIC, 0, MAGIC.length);
    return out.toArray();
  }

  /** Only in format 2 does anything follow the translation table. */
  private static boolean hasStamps(List<byte[]> parts) {
    if (parts.size() <= TRANSLATION_PART) {
      return false;
    }
    ByteSource section = new ByteSource(parts.get(TRANSLATION_PART));
    try {
      TranslationTable.read(section, HEADER_BYTES, HEADER_BYTES + parts.get(0).length);
      return section.remaining() > 0;
    } catch (MalformedException e) {
      return false;
    }
  }

  private static void repairHeadAndRecords(byte[] file, int at, int length) {
    byte[] page = Arrays.copyOfRange(file, at, at + length);
    try {
      new PageEncoder(Compression.NONE, false).fillInChecksums(page, length, at);
    } catch (MalformedException | IndexOutOfBoundsException notAPage) {
      // The checksums before the flaw are right, so a reader gets as far as this did.
    }
    System.arraycopy(page, 0, file, at, length);
  }

  private static void repairSections(byte[] file) {
    int footer = file.length - FOOTER_BYTES;
    long dataEnd = Bytes.getLong(file, footer);
    long directory = footer - Integer.toUnsignedLong(Bytes.getInt(file, footer + 8)) * ENTRY_BYTES;
    if (dataEnd < HEADER_BYTES || dataEnd > directory) {
      return;
    }
    int offset = (int) dataEnd;
    for (int entry = (int) directory; entry < footer; entry += ENTRY_BYTES) {
      int length = Bytes.getInt(file, entry + 4);
      if (length >= 0 && length <= directory - offset) {
        Bytes.putInt(file, entry + 8, Parts.crc(file, offset, offset + length));
        if (Bytes.getU16(file, entry) == TRANSLATION_PART) {
          repairBlocks(file, new ByteSource(file, offset, offset + length), dataEnd);
        }
        offset += length;
      }
    }
    Bytes.putInt(file, footer + 12, Parts.crc(file, (int) directory, footer + 12));
  }

  private static void repairBlocks(byte[] file, ByteSource section, long dataEnd) {
    TranslationTable pages;
    try {
      pages = TranslationTable.read(section, HEADER_BYTES, dataEnd);
    } catch (MalformedException e) {
      return;
    }
    for (int page = 0; page < pages.pageCount(); page++) {
      int at = (int) pages.offset(page);
      int length = (int) pages.offset(page + 1) - at;
      if (length > 0) {
        boolean plain = file[at + Block.PAYLOAD - 1] == 0;
        if (plain && pages.hasEntries(page)) {
          repairHeadAndRecords(file, at, length);
        }
        Bytes.putInt(file, at, Block.checksum(ByteBuffer.wrap(file), at, length, at));
      }
    }
  }
}

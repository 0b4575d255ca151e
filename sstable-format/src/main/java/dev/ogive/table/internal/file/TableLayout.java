package dev.ogive.table.internal.file;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.ogive.table.CorruptionException;
import dev.ogive.table.ForeignFileException;
import dev.ogive.table.UnsupportedFormatException;
import dev.ogive.table.internal.bytes.ByteSink;
import dev.ogive.table.internal.bytes.ByteSource;
import dev.ogive.table.internal.bytes.Bytes;
import dev.ogive.table.internal.bytes.MalformedException;
import dev.ogive.table.internal.bytes.UnknownFeatureException;
import dev.ogive.table.internal.io.ReadableFile;
import dev.ogive.table.internal.page.Stamps;
import dev.ogive.table.internal.page.TranslationTable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;

/**
 * The outline of a table file. Every byte of it is under a checksum or is a magic number.
 *
 * <pre>
 * header:    magic | u32 format version | u32 checksum of both
 * data:      blocks
 * sections:  back to back
 * directory: for each section, u16 type | u16 required | u32 length | u32 checksum
 * footer:    u64 end of data | u32 section count | u32 checksum of directory and both | magic
 * </pre>
 */
public final class TableLayout {
  public static final int HEADER_BYTES = 16;
  private static final int FORMAT_VERSION = 2;
  private static final byte[] MAGIC = "\u0089OgiveT\n".getBytes(ISO_8859_1);
  private static final int ENTRY_BYTES = 12;
  private static final int FOOTER_BYTES = 24;
  private static final int FOOTER_CHECKSUM = 12;
  private static final int MAX_SECTIONS = 1024;

  private final Path path;
  private final long fileBytes;
  private final long dataEnd;
  private final List<Section> sections;
  private final int checksum;
  private final int formatVersion;

  private TableLayout(
      Path path,
      int formatVersion,
      long fileBytes,
      long dataEnd,
      List<Section> sections,
      int checksum) {
    this.formatVersion = formatVersion;
    this.checksum = checksum;
    this.path = path;
    this.fileBytes = fileBytes;
    this.dataEnd = dataEnd;
    this.sections = List.copyOf(sections);
  }

  public static void writeHeader(ByteSink out) {
    out.put(MAGIC, 0, MAGIC.length);
    out.putInt(FORMAT_VERSION);
    out.putInt(Bytes.checksum(out.array(), 0, out.size()));
  }

  public static byte[] directoryAndFooter(long dataEnd, List<Section> sections) {
    ByteSink out = new ByteSink();
    for (Section section : sections) {
      out.putU16(section.type());
      out.putU16(section.required() ? 1 : 0);
      out.putInt(section.length());
      out.putInt(section.checksum());
    }
    out.putLong(dataEnd);
    out.putInt(sections.size());
    out.putInt(Bytes.checksum(out.array(), 0, out.size()));
    out.put(MAGIC, 0, MAGIC.length);
    return out.toArray();
  }

  /** The {@link #checksum} of the table that ends with these bytes. */
  public static int checksumIn(byte[] directoryAndFooter) {
    return Bytes.getInt(
        directoryAndFooter, directoryAndFooter.length - FOOTER_BYTES + FOOTER_CHECKSUM);
  }

  public static TableLayout read(Path path, ReadableFile file) throws IOException {
    long size = file.size();
    int version = checkEnds(path, file, size);
    long footerOffset = size - FOOTER_BYTES;
    byte[] footer = read(file, footerOffset, FOOTER_BYTES);
    long dataEnd = Bytes.getLong(footer, 0);
    int count = Bytes.getInt(footer, Long.BYTES);
    long directoryOffset = footerOffset - (long) count * ENTRY_BYTES;
    if (count < 0 || count > MAX_SECTIONS || dataEnd < HEADER_BYTES || dataEnd > directoryOffset) {
      throw new CorruptionException(path, "footer", footerOffset, "it points outside the file");
    }
    byte[] directory = read(file, directoryOffset, count * ENTRY_BYTES + FOOTER_CHECKSUM);
    if (Bytes.checksum(directory, 0, directory.length) != Bytes.getInt(footer, FOOTER_CHECKSUM)) {
      throw new CorruptionException(
          path, "section directory and footer", directoryOffset, "the checksum does not match");
    }
    ByteSource in = new ByteSource(directory);
    List<Section> sections = new ArrayList<>();
    long offset = dataEnd;
    boolean inRange = true;
    for (int i = 0; i < count; i++) {
      Section section =
          new Section(in.getU16(), in.getU16() != 0, offset, in.getInt(), in.getInt());
      if (section.required() && !section.isKnown()) {
        throw new UnsupportedFormatException(path, section.name());
      }
      sections.add(section);
      inRange &= section.length() >= 0;
      offset += section.length();
    }
    if (!inRange || offset != directoryOffset) {
      throw new CorruptionException(
          path, "section directory", directoryOffset, "the sections do not fill the file");
    }
    return new TableLayout(
        path, version, size, dataEnd, sections, Bytes.getInt(footer, FOOTER_CHECKSUM));
  }

  /** Returns the format version. A file is ours, if perhaps damaged, when either end says so. */
  private static int checkEnds(Path path, ReadableFile file, long size) throws IOException {
    byte[] header = read(file, 0, (int) Math.min(size, HEADER_BYTES));
    int seen = Math.min(header.length, MAGIC.length);
    boolean starts = Arrays.equals(header, 0, seen, MAGIC, 0, seen);
    boolean ends =
        size >= HEADER_BYTES + FOOTER_BYTES
            && Arrays.equals(read(file, size - MAGIC.length, MAGIC.length), MAGIC);
    if (!starts && !ends) {
      throw new ForeignFileException(path, "an Ogive table");
    }
    if (header.length == HEADER_BYTES) {
      int checked = HEADER_BYTES - Integer.BYTES;
      if (Bytes.checksum(header, 0, checked) != Bytes.getInt(header, checked)) {
        throw new CorruptionException(path, "header", 0, "the checksum does not match");
      }
      int version = Bytes.getInt(header, MAGIC.length);
      if (version < 1 || version > FORMAT_VERSION) {
        throw new UnsupportedFormatException(path, "table format version " + version);
      }
    }
    if (!ends) {
      throw new CorruptionException(
          path,
          "footer",
          Math.max(0, size - FOOTER_BYTES),
          "it is missing, so the file was cut short or never finished");
    }
    return Bytes.getInt(header, MAGIC.length);
  }

  private static byte[] read(ReadableFile file, long offset, int length) throws IOException {
    byte[] bytes = new byte[length];
    file.read(offset, bytes, 0, length);
    return bytes;
  }

  /** Reads a section and checks its checksum. */
  byte[] load(ReadableFile file, Section section) throws IOException {
    byte[] bytes = read(file, section.offset(), section.length());
    if (Bytes.checksum(bytes, 0, bytes.length) != section.checksum()) {
      throw new CorruptionException(
          path, section.name(), section.offset(), "the checksum does not match");
    }
    return bytes;
  }

  <T> T parse(ReadableFile file, int type, Function<byte[], T> parser) throws IOException {
    Section section = section(type);
    try {
      return parser.apply(load(file, section));
    } catch (MalformedException e) {
      throw new CorruptionException(
          path, section.name(), section.offset(), String.valueOf(e.getMessage()), e);
    } catch (UnknownFeatureException e) {
      throw new UnsupportedFormatException(path, String.valueOf(e.getMessage()));
    }
  }

  /** The translation table and, from format 2 on, the stamps that follow it in its section. */
  record PageList(TranslationTable translation, Stamps stamps) {}

  PageList readPageList(ReadableFile file) throws IOException {
    return parse(
        file,
        Section.TRANSLATION_TABLE,
        bytes -> {
          ByteSource in = new ByteSource(bytes);
          TranslationTable translation = TranslationTable.read(in, HEADER_BYTES, dataEnd);
          return new PageList(translation, formatVersion == 1 ? Stamps.NONE : Stamps.read(in));
        });
  }

  boolean has(int type) {
    return sections.stream().anyMatch(section -> section.type() == type);
  }

  Section section(int type) {
    for (Section section : sections) {
      if (section.type() == type) {
        return section;
      }
    }
    throw new CorruptionException(
        path, "section directory", dataEnd, "it lacks the " + Section.nameOf(type));
  }

  public Path path() {
    return path;
  }

  public int formatVersion() {
    return formatVersion;
  }

  /** The checksum in the footer. It covers the checksum of every section. */
  public int checksum() {
    return checksum;
  }

  public long fileBytes() {
    return fileBytes;
  }

  /** Where the pages end and the sections start. */
  public long dataEnd() {
    return dataEnd;
  }

  public List<Section> sections() {
    return sections;
  }
}

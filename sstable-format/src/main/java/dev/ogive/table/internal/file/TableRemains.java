package dev.ogive.table.internal.file;

import dev.ogive.table.Compression;
import dev.ogive.table.CorruptionException;
import dev.ogive.table.ForeignFileException;
import dev.ogive.table.OgiveException;
import dev.ogive.table.internal.bytes.ByteSource;
import dev.ogive.table.internal.bytes.Bytes;
import dev.ogive.table.internal.bytes.MalformedException;
import dev.ogive.table.internal.bytes.UnknownFeatureException;
import dev.ogive.table.internal.entry.RangeTombstone;
import dev.ogive.table.internal.io.Disk;
import dev.ogive.table.internal.io.ReadableFile;
import dev.ogive.table.internal.page.Block;
import dev.ogive.table.internal.page.LargeValue;
import dev.ogive.table.internal.page.Page;
import dev.ogive.table.internal.page.PageRecord;
import dev.ogive.table.internal.page.Stamps;
import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.zip.CRC32C;
import org.jspecify.annotations.Nullable;

/**
 * What can still be read of a damaged table. It finds pages by their own checksums, so it needs
 * neither the model, the translation table nor the footer. For one thread.
 */
public final class TableRemains implements Closeable {
  private static final int WINDOW_BYTES = 64 << 10;
  private static final int COMPRESSED_HEADER_BYTES = Block.PAYLOAD + 2 * Integer.BYTES;
  private static final int PLAIN_HEADER_BYTES = Block.PAYLOAD + 7;

  private final Path path;
  private final ReadableFile file;
  private final long fileBytes;
  private final long dataEnd;
  private final @Nullable TableProperties properties;
  private final @Nullable List<RangeTombstone> rangeTombstones;

  /** Null if they are lost. */
  private final @Nullable Stamps stamps;

  private ByteBuffer window = ByteBuffer.allocate(0);
  private long windowStart;

  /** An entry; the value is null for a tombstone. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  public record Entry(byte[] key, long sequence, byte @Nullable [] value) {}

  /** Where a block lies. */
  public record Extent(long offset, int bytes) {}

  /** A page, and the blocks of its large values. */
  public record FoundPage(Extent extent, List<Extent> largeValues) {}

  private TableRemains(Path path, ReadableFile file) throws IOException {
    this.path = path;
    this.file = file;
    fileBytes = file.size();
    TableLayout layout = layout();
    dataEnd = layout == null ? fileBytes : layout.dataEnd();
    properties = section(layout, Section.PROPERTIES, TableProperties::read);
    rangeTombstones =
        section(layout, Section.RANGE_TOMBSTONES, in -> RangeTombstones.decode(in, 0));
    stamps = stamps(layout);
  }

  public static TableRemains open(Path path) throws IOException {
    ReadableFile file = Disk.local().open(path);
    try {
      return new TableRemains(path, file);
    } catch (IOException | RuntimeException e) {
      file.close();
      throw e;
    }
  }

  private @Nullable TableLayout layout() throws IOException {
    try {
      return TableLayout.read(path, file);
    } catch (CorruptionException | ForeignFileException e) {
      return null;
    }
  }

  private @Nullable Stamps stamps(@Nullable TableLayout layout) throws IOException {
    try {
      return layout == null ? null : layout.readPageList(file).stamps();
    } catch (CorruptionException e) {
      return null;
    }
  }

  private <T> @Nullable T section(
      @Nullable TableLayout layout, int type, Function<ByteSource, T> parser) throws IOException {
    try {
      return layout == null ? null : layout.parse(file, type, b -> parser.apply(new ByteSource(b)));
    } catch (CorruptionException e) {
      return null;
    }
  }

  /** Null if they are lost. */
  public @Nullable TableProperties properties() {
    return properties;
  }

  /** Null if they are lost. */
  public @Nullable List<RangeTombstone> rangeTombstones() {
    return rangeTombstones;
  }

  /** Where the pages end; the end of the file, if the footer is lost. */
  public long dataEnd() {
    return dataEnd;
  }

  /** Searches the whole file for intact pages, and returns them in key order. */
  public List<FoundPage> findPages() throws IOException {
    List<FoundPage> pages = new ArrayList<>();
    Set<Long> valueOffsets = new HashSet<>();
    long offset = TableLayout.HEADER_BYTES;
    while (offset + PLAIN_HEADER_BYTES < dataEnd) {
      FoundPage page = pageAt(offset);
      if (page != null) {
        pages.add(page);
        page.largeValues().forEach(value -> valueOffsets.add(value.offset()));
      }
      offset += page == null ? Block.ALIGNMENT : page.extent().bytes();
    }
    // A value may look like a page.
    pages.removeIf(page -> valueOffsets.contains(page.extent().offset()));
    return pages;
  }

  private @Nullable FoundPage pageAt(long offset) throws IOException {
    long bytes = (claimedBytes(offset) + Block.ALIGNMENT - 1) & -Block.ALIGNMENT;
    if (bytes <= 0 || bytes > Math.min(dataEnd - offset, Block.MAX_BYTES)) {
      return null;
    }
    Extent extent = new Extent(offset, (int) bytes);
    try {
      checkInPieces(extent);
      Page page = readPage(extent);
      List<Extent> largeValues = new ArrayList<>();
      for (int slot = 0; slot < page.count(); slot++) {
        PageRecord record = page.read(slot);
        if (record.kind() == PageRecord.LARGE_VALUE) {
          LargeValue value = LargeValue.read(record, dataEnd);
          largeValues.add(new Extent(value.offset(), value.blockBytes()));
        }
      }
      return new FoundPage(extent, largeValues);
    } catch (MalformedException | UnknownFeatureException e) {
      return null;
    }
  }

  /** The length that a page starting here would have, before padding; 0 if none can start here. */
  private long claimedBytes(long offset) throws IOException {
    int at = fill(offset, COMPRESSED_HEADER_BYTES);
    if (window.get(at + Block.PAYLOAD - 1) != 0) {
      long length = window.getInt(at + Block.PAYLOAD);
      long compressed = window.getInt(at + Block.PAYLOAD + Integer.BYTES);
      int codec = window.get(at + Block.PAYLOAD - 1);
      boolean plausible = codec > 0 && codec < Compression.values().length && compressed > 0;
      return plausible && compressed < length && length <= Block.MAX_BYTES
          ? Math.max(COMPRESSED_HEADER_BYTES + compressed, length / Block.mostPayload(1) + 1)
          : 0;
    }
    int width = window.get(at + Block.PAYLOAD) & 0xF;
    long count = window.getInt(at + PLAIN_HEADER_BYTES - Integer.BYTES);
    long lastOffset = offset + PLAIN_HEADER_BYTES + count + count * width;
    if ((width != 2 && width != 4) || count <= 0 || lastOffset + width > dataEnd) {
      return 0;
    }
    int last = fill(lastOffset, width);
    return width == 2 ? window.getChar(last) : window.getInt(last);
  }

  private int fill(long offset, int length) throws IOException {
    if (offset < windowStart || offset + length > windowStart + window.capacity()) {
      byte[] bytes = new byte[(int) Math.min(WINDOW_BYTES, fileBytes - offset)];
      file.read(offset, bytes, 0, bytes.length);
      window = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
      windowStart = offset;
    }
    return (int) (offset - windowStart);
  }

  /** Comes first, so that no unchecked length is trusted with an allocation. */
  private void checkInPieces(Extent extent) throws IOException {
    CRC32C crc = new CRC32C();
    long end = extent.offset() + extent.bytes();
    for (long from = extent.offset() + Integer.BYTES; from < end; from += WINDOW_BYTES) {
      int piece = (int) Math.min(WINDOW_BYTES, end - from);
      int at = fill(from, piece);
      crc.update(window.array(), at, piece);
    }
    byte[] stored = new byte[Integer.BYTES];
    file.read(extent.offset(), stored, 0, stored.length);
    Block.verify(Bytes.getInt(stored, 0), crc, extent.offset());
  }

  private byte[] readBlock(long offset, int bytes) throws IOException {
    byte[] block = new byte[bytes + Block.SLACK_BYTES];
    file.read(offset, block, 0, bytes);
    return block;
  }

  /** Checks the very bytes that it returns, as the file may have changed since the search. */
  @SuppressWarnings("ByteBufferBackingArray") // The buffer wraps a whole array.
  private Page readPage(Extent extent) throws IOException {
    byte[] block = readBlock(extent.offset(), extent.bytes());
    ByteBuffer plain = Block.checkedPlain(block, extent.bytes(), extent.offset());
    Page page = new Page();
    page.use(plain.array(), plain.limit());
    MalformedException.check(
        stamps == null || stamps.at(extent.offset()) == page.stamp(),
        "it belongs to another table");
    return page;
  }

  /** A page's entries. A key whose large value is damaged goes to {@code lostValues} instead. */
  public Iterator<Entry> read(FoundPage found, Consumer<byte[]> lostValues) throws IOException {
    Page page;
    try {
      page = readPage(found.extent());
    } catch (MalformedException e) {
      throw TableErrors.explain(e, path, "data page", found.extent().offset());
    }
    return IntStream.range(0, page.count())
        .mapToObj(slot -> entry(page, page.read(slot), lostValues))
        .filter(Objects::nonNull)
        .iterator();
  }

  private @Nullable Entry entry(Page page, PageRecord record, Consumer<byte[]> lostValues) {
    int keyLength = page.prefixLength() + record.suffixLength();
    byte[] padded = new byte[keyLength + Long.BYTES];
    page.copyPrefix(padded);
    record.copySuffix(padded, page.prefixLength());
    byte[] key = Arrays.copyOf(padded, keyLength);
    if (record.kind() != PageRecord.LARGE_VALUE) {
      int from = record.valueAt();
      byte[] value = Arrays.copyOfRange(record.bytes(), from, from + record.valueLength());
      return new Entry(
          key, record.sequence(), record.kind() == PageRecord.TOMBSTONE ? null : value);
    }
    try {
      LargeValue large = LargeValue.read(record, dataEnd);
      byte[] value = new byte[large.length()];
      large.copy(readBlock(large.offset(), large.blockBytes()), ByteBuffer.wrap(value), 0);
      return new Entry(key, record.sequence(), value);
    } catch (MalformedException e) {
      lostValues.accept(key);
      return null;
    } catch (IOException e) {
      throw new OgiveException("Cannot read " + path + ": " + e, e);
    }
  }

  @Override
  public void close() throws IOException {
    file.close();
  }
}

package dev.ogive.table.internal.file;

import static java.nio.ByteOrder.LITTLE_ENDIAN;

import dev.ogive.table.Compression;
import dev.ogive.table.CorruptionException;
import dev.ogive.table.OgiveException;
import dev.ogive.table.ReadMode;
import dev.ogive.table.UnsupportedFormatException;
import dev.ogive.table.internal.bytes.HeapSize;
import dev.ogive.table.internal.bytes.MalformedException;
import dev.ogive.table.internal.bytes.UnknownFeatureException;
import dev.ogive.table.internal.io.FailedTable;
import dev.ogive.table.internal.io.MappedFile;
import dev.ogive.table.internal.io.OpenFiles;
import dev.ogive.table.internal.io.ReadAdvice;
import dev.ogive.table.internal.io.ReadableFile;
import dev.ogive.table.internal.io.ReaderGate;
import dev.ogive.table.internal.model.Position;
import dev.ogive.table.internal.page.Block;
import dev.ogive.table.internal.page.Page;
import dev.ogive.table.internal.page.PageCache;
import dev.ogive.table.internal.page.PageParts;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Hands out a table's verified pages: in place from its mapping, or copied through the cache. */
final class PageSource implements AutoCloseable {
  private static final int LINE_BYTES = 64;
  private static final int HEADER_LINES = 3;
  private static final int PAGES_PER_SAMPLE = 64;

  // A prediction is usually within a few records of the truth.
  private static final int LINES_BEFORE_PREDICTION = 3;
  private static final int PREDICTED_LINES = 10;

  /** What a page is loaded for. */
  enum Use {
    /** The buffer may be overwritten by the thread's next get. */
    GET,
    /** One of the first pages after a seek. */
    SEEK,
    /** A later one, for which the system's read-ahead pays. */
    SCAN,
    /** Bypasses the cache. */
    ONE_PASS
  }

  private final ReaderGate gate = new ReaderGate();
  private final Path path;
  private final long dataEnd;
  private final int pageCount;
  private final PageCache cache;
  private final ReadAdvice advice;
  private final long firstCacheId;
  private final @Nullable MappedFile mapped;
  private final OpenFiles.@Nullable Handle handle;
  private final boolean inPlace;
  private final boolean readsParts;
  private final boolean remembersChecks;

  /**
   * A bit for each mapped page that has been read, and so checked. A bit lost in a race costs one
   * more check.
   */
  private final int[] checked;

  /**
   * Keeps the compiler from dropping the loads in {@link #prefetchAround}. Almost never written.
   */
  private int prefetchSink;

  PageSource(
      TableLayout layout,
      ReadableFile file,
      TableAccess access,
      int pageCount,
      TableProperties properties)
      throws IOException {
    path = layout.path();
    dataEnd = layout.dataEnd();
    this.pageCount = pageCount;
    cache = access.cache();
    advice = cache.advice();
    firstCacheId = cache.reserveIds(pageCount);
    mapped =
        access.mode() == ReadMode.POSITIONAL ? null : MappedFile.tryMap(file, layout.fileBytes());
    boolean positional = mapped == null;
    inPlace = !positional && properties.compression() == Compression.NONE;
    readsParts =
        positional && PageParts.appliesTo(properties.pageBytes(), properties.compression());
    remembersChecks = access.mode() == ReadMode.MAPPED;
    handle = positional ? access.positionalFile(path) : null;
    checked = new int[positional ? 0 : pageCount / Integer.SIZE + 1];
  }

  /** Keeps the file open until {@link #exit}. */
  int enter() {
    int ticket = gate.enter();
    if (ticket < 0) {
      throw new TableClosedException(path);
    }
    return ticket;
  }

  ReaderGate gate() {
    return gate;
  }

  void exit(int ticket) {
    gate.exit(ticket);
  }

  /** The mapping's first GiB, if pages are read in place and checked only once. */
  @Nullable ByteBuffer trustingMapping() {
    return inPlace && remembersChecks && mapped != null ? mapped.region(0) : null;
  }

  boolean readsParts() {
    return readsParts;
  }

  /** The cached page if a scan left it there, or else only what could be the key's records. */
  @Nullable ByteBuffer loadPart(long position, long offset, long end, byte[] key, long hash) {
    ByteBuffer whole = cache.get(firstCacheId + Position.page(position));
    PageParts.Reader reader = (from, to) -> read(offset + from, new byte[to - from], to - from);
    return whole != null
        ? whole
        : PageParts.read(reader, blockLength(offset, end), offset, position, key, hash);
  }

  /** The buffer that holds page {@code number}, which is at {@code [offset, end)} in the file. */
  ByteBuffer load(int number, long offset, long end, Use use) {
    MappedFile mapping = mapped;
    if (!inPlace || mapping == null) {
      return loadCopy(number, offset, end, use);
    }
    ByteBuffer region = mapping.region(offset);
    advise(mapping, number, offset, end, use);
    if (!remembersChecks || !isChecked(number)) {
      int length = blockLength(offset, end);
      Block.verify(region, MappedFile.positionOf(offset), length, offset);
      Page.validate(region, MappedFile.positionOf(offset), length);
      markChecked(number);
    }
    return region;
  }

  private boolean isChecked(int number) {
    return (checked[number >>> 5] & (1 << number)) != 0;
  }

  private void markChecked(int number) {
    if (!isChecked(number)) {
      checked[number >>> 5] |= 1 << number;
    }
  }

  private void advise(MappedFile mapping, int number, long offset, long end, Use use) {
    if (use != Use.GET && use != Use.SEEK) {
      return;
    }
    if (advice.isCold() || !isChecked(number)) {
      advice.fetch(mapping.region(offset), MappedFile.positionOf(offset), blockLength(offset, end));
    } else if (number % PAGES_PER_SAMPLE == 0) {
      advice.sample(mapping.region(offset), MappedFile.positionOf(offset));
    }
  }

  /** Comes before a get copies a large value. */
  void advise(LargeValue value) {
    if (mapped != null) {
      advice.fetch(
          mapped.region(value.offset()), MappedFile.positionOf(value.offset()), value.blockBytes());
    }
  }

  ReadAdvice advice() {
    return advice;
  }

  /** Where the page at {@code offset} starts in the buffer from {@link #load}. */
  int positionOf(long offset) {
    return inPlace ? MappedFile.positionOf(offset) : 0;
  }

  /**
   * Touches the start of a page and the lines near a position, so that their cache misses overlap
   * instead of following each other. Java has no prefetch instruction.
   */
  void prefetchAround(ByteBuffer page, long offset, long end, long position) {
    int at = positionOf(offset);
    int length = inPlace ? (int) (end - offset) : page.capacity();
    int last = at + length - Integer.BYTES;
    int first =
        Math.max(at, at + Position.within(position, length) - LINES_BEFORE_PREDICTION * LINE_BYTES);
    int touched = 0;
    for (int line = 0; line < HEADER_LINES; line++) {
      touched ^= page.getInt(Math.min(last, at + line * LINE_BYTES));
    }
    for (int line = 0; line < PREDICTED_LINES; line++) {
      touched ^= page.getInt(Math.min(last, first + line * LINE_BYTES));
    }
    if (touched == prefetchSink) {
      prefetchSink = ~touched;
    }
  }

  private ByteBuffer loadCopy(int number, long offset, long end, Use use) {
    long id = firstCacheId + number;
    ByteBuffer page = use == Use.ONE_PASS ? null : cache.get(id);
    if (page == null) {
      boolean kept = use != Use.ONE_PASS && cache.admits(id);
      if (mapped != null) {
        advise(mapped, number, offset, end, use);
        markChecked(number);
      }
      page = readBlock(offset, blockLength(offset, end), use == Use.GET && !kept);
      Page.validate(page, 0, page.capacity() - Block.SLACK_BYTES);
      if (kept) {
        cache.put(id, page);
      }
    }
    return page;
  }

  private static int blockLength(long offset, long end) {
    MalformedException.check(end - offset < Block.MAX_BYTES, "it is too long");
    return (int) (end - offset);
  }

  LargeValue largeValue(ByteBuffer page, int at) {
    return LargeValue.read(page, at, dataEnd);
  }

  /** Copies a large value to {@code at} in {@code into}. Its checksum is checked every time. */
  void copy(LargeValue value, ByteBuffer into, int at) {
    try {
      ByteBuffer block;
      if (inPlace && mapped != null) {
        int position = MappedFile.positionOf(value.offset());
        ByteBuffer region = mapped.region(value.offset());
        Block.verify(region, position, value.blockBytes(), value.offset());
        block = region.slice(position, value.blockBytes());
      } else {
        block = readBlock(value.offset(), value.blockBytes(), false);
        block.limit(block.capacity() - Block.SLACK_BYTES);
      }
      MalformedException.check(value.length() <= block.limit() - Block.PAYLOAD, "it is too short");
      into.put(at, block, Block.PAYLOAD, value.length());
    } catch (MalformedException | UnknownFeatureException e) {
      throw explain(e, "large value", value.offset());
    }
  }

  private ByteBuffer readBlock(long offset, int length, boolean briefly) {
    boolean small = length <= Scratch.MAX_BYTES;
    byte[] block =
        small ? Scratch.STORED_BLOCK.atLeast(length) : new byte[length + Block.SLACK_BYTES];
    read(offset, block, length);
    Block.verify(ByteBuffer.wrap(block).order(LITTLE_ENDIAN), 0, length, offset);
    if (!small) {
      return Block.expand(block);
    }
    return Block.expand(block, length, briefly ? Scratch.PAGE::atLeast : byte[]::new);
  }

  private byte[] read(long offset, byte[] block, int length) {
    if (mapped != null) {
      mapped.region(offset).get(MappedFile.positionOf(offset), block, 0, length);
    } else {
      try {
        Objects.requireNonNull(handle).read(offset, block, length);
      } catch (EOFException e) {
        throw new CorruptionException(path, "data", offset, "the file was cut short", e);
      } catch (IOException e) {
        throw new OgiveException("Cannot read " + path + " at offset " + offset + ": " + e, e);
      }
    }
    return block;
  }

  RuntimeException explainPage(RuntimeException thrown, int number, long offset) {
    return explain(thrown, "data page " + number, offset);
  }

  /**
   * Turns what a parser threw into the error that users see. Hot paths leave range checks to the
   * JVM, so bytes that are wrong under a right checksum arrive as its exceptions.
   */
  RuntimeException explain(RuntimeException thrown, String part, long offset) {
    return FailedTable.mark(translate(thrown, part, offset), path);
  }

  private RuntimeException translate(RuntimeException thrown, String part, long offset) {
    if (thrown instanceof UnknownFeatureException) {
      return new UnsupportedFormatException(path, String.valueOf(thrown.getMessage()));
    }
    if (thrown instanceof MalformedException) {
      return new CorruptionException(path, part, offset, String.valueOf(thrown.getMessage()));
    }
    if (thrown instanceof IndexOutOfBoundsException
        || thrown instanceof IllegalArgumentException
        || thrown instanceof ArithmeticException) {
      return new CorruptionException(path, part, offset, "a field is out of range", thrown);
    }
    return thrown;
  }

  long memoryBytes() {
    return HeapSize.ofArray(checked.length, Integer.BYTES);
  }

  @Override
  public void close() {
    gate.closeAndDrain();
    if (!inPlace) {
      cache.remove(firstCacheId, pageCount);
    }
    if (handle != null) {
      handle.close();
    }
    if (mapped != null) {
      mapped.close();
    }
  }
}

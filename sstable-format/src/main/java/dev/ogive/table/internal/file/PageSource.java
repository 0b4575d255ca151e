package dev.ogive.table.internal.file;

import dev.ogive.table.Compression;
import dev.ogive.table.internal.bytes.MalformedException;
import dev.ogive.table.internal.entry.Lookup;
import dev.ogive.table.internal.entry.LookupTrace;
import dev.ogive.table.internal.model.Position;
import dev.ogive.table.internal.page.Block;
import dev.ogive.table.internal.page.Page;
import dev.ogive.table.internal.page.PageCache;
import dev.ogive.table.internal.page.RandomReads;
import dev.ogive.table.internal.page.Stamps;
import dev.ogive.table.internal.page.TableInput;
import dev.ogive.table.internal.page.TranslationTable;
import java.nio.ByteBuffer;

/** Decides how much of a page a read takes, and whether from the file or from the cache. */
final class PageSource implements AutoCloseable {
  /** By system calls, a smaller page is read whole: a second call would cost more than it saves. */
  private static final int LARGE_PAGE_BYTES = 32 << 10;

  /** What a whole page is read for. */
  enum Use {
    /** A get, or one of the first pages after a seek. */
    RANDOM,
    /** A later page of a scan, for which the system's read-ahead pays. */
    SEQUENTIAL,
    /** Compaction and checks, which neither trust the cache nor fill it. */
    UNCACHED
  }

  private final TableInput input;
  private final TranslationTable translation;
  private final Stamps stamps;
  private final PageCache cache;
  private final RandomReads randomReads;
  private final long firstCacheId;
  private final boolean usesCache;
  private final boolean getsReadParts;
  private final int usualHeadBytes;

  PageSource(
      TableInput input,
      TranslationTable translation,
      Stamps stamps,
      TableProperties properties,
      PageCache cache) {
    this.input = input;
    this.translation = translation;
    this.stamps = stamps;
    this.cache = cache;
    randomReads = new RandomReads(input, cache.advice(), translation.pageCount());
    firstCacheId = cache.reserveIds(translation.pageCount());
    boolean plain = properties.compression() == Compression.NONE;
    boolean large = properties.pageBytes() >= LARGE_PAGE_BYTES;
    boolean hasGroups = plain && stamps.at(0) != Stamps.NO_STAMP;
    getsReadParts = hasGroups && (input.isMapped() || large);
    usesCache = !input.isMapped() || !plain || (large && !hasGroups);
    // A head has 3 or 5 bytes for each entry, and some pages have more entries than the mean.
    long entriesPerPage = properties.entries() / Math.max(1, properties.pages());
    usualHeadBytes = 56 + (large ? 6 : 4) * (int) Math.min(entriesPerPage, 1 << 20);
  }

  /**
   * Searches the page at a predicted {@link Position} for the key's newest version up to a stored
   * sequence. Returns whether there is one, which is then the page's record.
   */
  boolean find(Page page, long position, Lookup lookup, long newest) {
    int number = Position.page(position);
    long offset = translation.offset(number);
    int length = length(number, offset);
    if (length == 0) {
      return false;
    }
    TableInput unread = null;
    if (!getsReadParts) {
      readWhole(page, number, Use.RANDOM);
    } else if (!takeFromCache(page, number)) {
      randomReads.announce(number, offset, length);
      page.copyHeadAndRecordsNear(
          input, offset, length, usualHeadBytes, Position.within(position, length));
      page.checkHead(input, stamps.at(offset));
      unread = input;
    }
    int guess = Position.within(position, page.count());
    int slot = page.find(unread, lookup.key(), lookup.hash(), newest, guess);
    LookupTrace trace = lookup.trace();
    if (trace != null) {
      trace.searchedPage(offset, length, page.count(), guess, slot);
    }
    return slot != Page.ABSENT;
  }

  /** Reads all of a page that has entries. */
  void readWhole(Page page, int number, Use use) {
    if (use != Use.UNCACHED && takeFromCache(page, number)) {
      return;
    }
    long offset = translation.offset(number);
    int length = length(number, offset);
    if (use == Use.RANDOM) {
      randomReads.announce(number, offset, length);
    }
    page.readWhole(input, offset, length, stamps.at(offset));
    if (usesCache && use != Use.UNCACHED && cache.admits(firstCacheId + number)) {
      cache.put(firstCacheId + number, page.copy());
    }
  }

  @SuppressWarnings("ByteBufferBackingArray") // Page.copy wraps a whole array.
  private boolean takeFromCache(Page page, int number) {
    ByteBuffer cached = usesCache ? cache.get(firstCacheId + number) : null;
    if (cached != null) {
      page.use(cached.array(), cached.limit());
    }
    return cached != null;
  }

  private int length(int number, long offset) {
    long length = translation.offset(number + 1) - offset;
    MalformedException.check(length < Block.MAX_BYTES, "it is too long");
    return (int) length;
  }

  long memoryBytes() {
    return translation.memoryBytes() + stamps.memoryBytes() + randomReads.memoryBytes();
  }

  /** Drops this table's pages from the cache. */
  @Override
  public void close() {
    if (usesCache) {
      cache.remove(firstCacheId, translation.pageCount());
    }
  }
}

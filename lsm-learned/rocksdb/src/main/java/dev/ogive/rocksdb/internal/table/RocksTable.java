package dev.ogive.rocksdb.internal.table;

import static java.nio.ByteOrder.LITTLE_ENDIAN;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.ogive.table.CorruptionException;
import dev.ogive.table.OgiveException;
import dev.ogive.table.UnsupportedFormatException;
import dev.ogive.table.internal.bytes.ByteSource;
import dev.ogive.table.internal.bytes.Bytes;
import dev.ogive.table.internal.bytes.KeyHash;
import dev.ogive.table.internal.bytes.MalformedException;
import dev.ogive.table.internal.bytes.UnknownFeatureException;
import dev.ogive.table.internal.entry.RangeTombstone;
import dev.ogive.table.internal.io.Disk;
import dev.ogive.table.internal.io.ReadableFile;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * One of RocksDB's block-based tables, of format_version 2 to 7. Thread-safe.
 *
 * <pre>
 * data blocks | filter | index | dictionary | range tombstones | properties | metaindex | footer
 * </pre>
 *
 * Opening reads only the last three. Every other part is read when it is asked for, so that damage
 * to one leaves the others readable. Damage throws {@code CorruptionException}, a feature that is
 * not supported {@code UnsupportedFormatException}, and another kind of file {@code
 * ForeignFileException}.
 */
public final class RocksTable implements AutoCloseable {
  private static final String PROPERTIES = "rocksdb.properties";
  private static final String INDEX = "rocksdb.index";
  private static final String DICTIONARY = "rocksdb.compression_dict";
  private static final String RANGE_TOMBSTONES = "rocksdb.range_del";

  private final ReadableFile file;
  private final BlockFile blocks;
  private final Map<String, BlockHandle> sections;
  private final RocksProperties properties;
  private final long fingerprint;
  private final long ingestedSequence;
  private volatile @Nullable List<DataBlock> dataBlocks;
  private volatile @Nullable DataBlockDecoder decoder;

  private RocksTable(Path path, ReadableFile file) throws IOException {
    this.file = file;
    blocks = new BlockFile(path, file);
    sections = blocks.parse("metaindex", blocks.footer.metaindex(), this::parseMetaindex);
    BlockHandle handle = section(PROPERTIES);
    byte[] stored = blocks.parsing("properties", handle.offset(), () -> readProperties(handle));
    properties = blocks.parsing("properties", handle.offset(), () -> parseProperties(stored));
    fingerprint = KeyHash.of(stored);
    ingestedSequence = properties.fixed(RocksProperties.INGESTED_SEQUENCE);
  }

  public static RocksTable open(Path path) {
    try {
      ReadableFile file = Disk.local().open(path);
      try {
        return open(path, file);
      } catch (IOException | RuntimeException e) {
        file.close();
        throw e;
      }
    } catch (IOException e) {
      throw new OgiveException("Cannot open " + path + ": " + e, e);
    }
  }

  /** Reads a file that is open already. Closing the table closes the file. */
  public static RocksTable open(Path path, ReadableFile file) throws IOException {
    return new RocksTable(path, file);
  }

  /** Whether a file ends as RocksDB's tables do, in a format that is supported or not. */
  public static boolean recognizes(Path path) {
    try (ReadableFile file = Disk.local().open(path)) {
      return BlockFile.endsWithMagic(file);
    } catch (IOException e) {
      throw new OgiveException("Cannot read " + path + ": " + e, e);
    }
  }

  private Map<String, BlockHandle> parseMetaindex(ByteBuffer contents) {
    Map<String, BlockHandle> found = new LinkedHashMap<>();
    for (BlockCursor block = new BlockCursor(contents); block.next(); ) {
      found.put(
          new String(block.storedKey(), UTF_8), BlockHandle.read(new ByteSource(block.value())));
    }
    BlockHandle index = blocks.footer.index();
    if (index != null) {
      found.put(INDEX, index);
    }
    found.put("metaindex", blocks.footer.metaindex());
    return Collections.unmodifiableMap(found);
  }

  private BlockHandle section(String name) {
    BlockHandle handle = sections.get(name);
    if (handle == null) {
      throw new CorruptionException(
          path(), "metaindex", blocks.footer.metaindex().offset(), "it does not list " + name);
    }
    return handle;
  }

  /** An ingestion may write a sequence number into this block, and leave its checksum as it was. */
  private byte[] readProperties(BlockHandle handle) {
    byte[] stored = blocks.readUnchecked(handle);
    if (!blocks.footer.accepts(stored, stored.length, handle.offset())) {
      byte[] original = stored.clone();
      BlockCursor block =
          new BlockCursor(ByteBuffer.wrap(stored).order(LITTLE_ENDIAN), 0, (int) handle.bytes());
      while (block.next()) {
        if (new String(block.storedKey(), UTF_8).equals(RocksProperties.INGESTED_SEQUENCE)
            && block.value().length == Long.BYTES) {
          Bytes.putLong(original, block.valueOffset(), 0);
        }
      }
      blocks.check(original, original.length, handle.offset());
    }
    return stored;
  }

  private static RocksProperties parseProperties(byte[] stored) {
    RocksProperties parsed =
        new RocksProperties(new BlockCursor(BlockCodec.decode(stored, BlockCodec.NO_DICTIONARY)));
    parsed.checkSupported();
    return parsed;
  }

  public Path path() {
    return blocks.path;
  }

  public long fileBytes() {
    return blocks.bytes;
  }

  public int formatVersion() {
    return blocks.footer.formatVersion();
  }

  public BlockChecksum checksum() {
    return blocks.footer.checksum();
  }

  public RocksProperties properties() {
    return properties;
  }

  /** A hash of the properties, which name the session that wrote the file and its number there. */
  public long fingerprint() {
    return fingerprint;
  }

  /** The blocks other than data, by RocksDB's names. Of a partitioned one, only its top level. */
  public Map<String, BlockHandle> sections() {
    return sections;
  }

  /**
   * Checks one of the {@link #sections} against its checksum, with its partitions if it has any.
   */
  public void verifySection(String name) {
    if (name.equals(PROPERTIES)) {
      return; // It was checked when the table was opened.
    }
    boolean partitioned = name.startsWith("partitionedfilter.");
    List<DataBlock> partitions =
        blocks.parse(
            name, section(name), contents -> partitioned ? parseIndex(contents, 0) : List.of());
    for (DataBlock partition : partitions) {
      blocks.parse(name, partition.handle(), contents -> contents);
    }
    if (name.equals(INDEX)) {
      dataBlocks();
    }
  }

  /** RocksDB's index: the data blocks in key order. */
  public List<DataBlock> dataBlocks() {
    List<DataBlock> known = dataBlocks;
    if (known == null) {
      known = List.copyOf(blocks.parse("index", section(INDEX), this::parseWholeIndex));
      dataBlocks = known;
    }
    return known;
  }

  private List<DataBlock> parseWholeIndex(ByteBuffer contents) {
    List<DataBlock> top = parseIndex(contents, 0);
    if (!IndexFormat.of(properties).partitioned()) {
      return top;
    }
    List<DataBlock> all = new ArrayList<>();
    for (DataBlock partition : top) {
      long from = all.isEmpty() ? 0 : all.get(all.size() - 1).handle().end();
      all.addAll(blocks.parse("index", partition.handle(), part -> parseIndex(part, from)));
    }
    return all;
  }

  private List<DataBlock> parseIndex(ByteBuffer contents, long from) {
    List<DataBlock> entries = IndexFormat.of(properties).parse(new BlockCursor(contents), from);
    entries.forEach(entry -> blocks.checkInside(entry.handle()));
    return entries;
  }

  /** The range tombstones, in the file's order. They also cover keys in older files. */
  public List<RangeTombstone> rangeTombstones() {
    BlockHandle handle = sections.get(RANGE_TOMBSTONES);
    return handle == null ? List.of() : blocks.parse("range tombstones", handle, this::parseRanges);
  }

  private List<RangeTombstone> parseRanges(ByteBuffer contents) {
    List<RangeTombstone> ranges = new ArrayList<>();
    for (BlockCursor block = new BlockCursor(contents); block.next(); ) {
      ranges.add(new RangeTombstone(block.userKey(), block.value(), sequenceOf(block)));
    }
    return ranges;
  }

  /** The one sequence number of an ingested file. It reads as 0 if only the manifest has it. */
  public long ingestedSequence() {
    return ingestedSequence;
  }

  /** Refuses, by name, any order but that of unsigned bytes. */
  public void checkBytewise() {
    if (!properties.isBytewise()) {
      throw new UnsupportedFormatException(path(), "the comparator " + properties.comparator());
    }
  }

  long sequenceOf(BlockCursor entry) {
    long stored = entry.sequence();
    return stored != 0 ? stored : ingestedSequence;
  }

  /** Walks all point entries. */
  public RocksCursor cursor() {
    return new RocksCursor(this, dataBlocks());
  }

  /** Walks one block, which is read at the first move. Its failure leaves the others readable. */
  public RocksCursor cursor(DataBlock block) {
    return new RocksCursor(this, List.of(block));
  }

  /** Gives one block's stored entries to a reader, and names the block if either fails. */
  public void visit(DataBlock block, Consumer<BlockCursor> reader) {
    try {
      reader.accept(readDataBlock(block.handle()));
    } catch (MalformedException | UnknownFeatureException e) {
      throw decoder().explain(block.handle().offset(), e);
    }
  }

  BlockCursor readDataBlock(BlockHandle handle) {
    byte[] stored = blocks.readUnchecked(handle);
    return new BlockCursor(decoder().decode(stored, stored.length, handle.offset()));
  }

  public DataBlockDecoder decoder() {
    DataBlockDecoder known = decoder;
    if (known == null) {
      BlockHandle handle = sections.get(DICTIONARY);
      byte[] dictionary =
          handle == null
              ? BlockCodec.NO_DICTIONARY
              : blocks.parse("dictionary", handle, RocksTable::toArray);
      known = new DataBlockDecoder(blocks, dictionary);
      decoder = known;
    }
    return known;
  }

  private static byte[] toArray(ByteBuffer contents) {
    byte[] bytes = new byte[contents.limit()];
    contents.get(0, bytes);
    return bytes;
  }

  @Override
  public void close() {
    try {
      file.close();
    } catch (IOException e) {
      throw new OgiveException("Cannot close " + path() + ": " + e, e);
    }
  }
}
